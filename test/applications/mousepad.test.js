import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(t, 'Mousepad replaces a word, and saves under a new name', {}, async (t, { launch, pathOf, saved }) => {
  const app = await launch('mousepad', ['--disable-server']);
  await app.locate({ role: 'textbox' }).fill('red fish\nred fox');
  await app.chooseMenuItem(['Search', 'Find and Replace']);
  await app.locate({ name: 'Search for:' }).fill('red');
  await app.locate({ name: 'Replace with:' }).fill('blue');
  await app.locate({ role: 'checkbox', name: /^Replace all in/ }).check();
  for (const name of ['Replace All', 'Close'])
    await app.locate({ role: 'dialog' }).locate({ role: 'button', name }).click();
  await app.chooseMenuItem(['File', 'Save As']);
  await app.chooseFile(pathOf('note.txt'));
  t.equal(String(await saved('note.txt')), 'blue fish\nblue fox');
});
