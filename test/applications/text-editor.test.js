import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(
  t,
  'GNOME Text Editor changes a file, and saves it through its menu',
  { 'note.txt': 'old\n' },
  async (t, { launch, saved }) => {
    const app = await launch('gnome-text-editor', ['--standalone', 'note.txt']);
    await app.locate({ role: 'textbox' }).filter({ hasText: 'old' }).fill('Written by name');
    await app.locate({ role: 'button', name: /^(Main )?Menu$/i }).click();
    await app.locate({ role: 'menuitem', name: 'Save' }).click();
    t.equal(String(await saved('note.txt', (bytes) => bytes.length > 4)), 'Written by name\n');
  },
);
