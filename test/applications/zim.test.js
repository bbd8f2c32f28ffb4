import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(t, 'Zim makes a notebook and a page', {}, async (t, { launch, pathOf, saved }) => {
  const app = await launch('zim', ['--standalone']);
  await app.locate({ name: 'Folder:' }).fill(pathOf('book'));
  await app.locate({ role: 'button', name: 'OK' }).click();
  await app.chooseMenuItem(['File', 'New Page'], { timeoutMs: 30_000 });
  const dialog = app.locate({ role: 'dialog', name: 'New Page' });
  await dialog.locate({ role: 'textbox', name: /Page Name/ }).fill('Plans');
  await dialog.locate({ name: 'OK' }).click();
  t.match(String(await saved('book/Plans.txt')), /= Plans =/);
});
