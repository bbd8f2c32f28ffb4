import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(t, 'FeatherPad changes a file, and saves it', { 'note.txt': 'old' }, async (t, { launch, pathOf, saved }) => {
  const app = await launch('featherpad', ['--standalone', 'note.txt']);
  await app.locate({ role: 'textbox', focused: true }).fill('Smörgås');
  for (const name of ['Select All', 'To Upper Case']) await app.chooseMenuItem(['Edit', name]);
  await app.chooseMenuItem(['File', 'Save As']);
  await app.chooseFile(pathOf('not'));
  t.equal(String(await saved('not', (bytes) => bytes.length > 3)).trim(), 'SMÖRGÅS');
});
