import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(t, 'FeatherPad changes a file, and saves it', { 'note.txt': 'old' }, async (t, { launch, saved }) => {
  const app = await launch('featherpad', ['--standalone', 'note.txt']);
  await app.locate({ role: 'textbox', focused: true }).fill('Smörgås');
  for (const name of ['Edit', 'Select All', 'Edit', 'To Upper Case', 'File', 'Save'])
    await app.locate({ role: 'menuitem', name }).click();
  t.equal(String(await saved('note.txt', (bytes) => bytes.length > 3)).trim(), 'SMÖRGÅS');
});
