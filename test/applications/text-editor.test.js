import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(
  t,
  'GNOME Text Editor changes a file, and saves it through its menu',
  { 'note.txt': 'old\n' },
  async (t, { launch, pathOf, saved }) => {
    const app = await launch('gnome-text-editor', ['--standalone', 'note.txt']);
    await app.locate({ role: 'textbox' }).filter({ hasText: 'old' }).fill('Written by name');
    await app.locate({ role: 'button', name: /^(Main )?Menu$/i }).chooseMenuItem(['Save As']);
    await app.chooseFile(pathOf('copy.txt'));
    t.equal(String(await saved('copy.txt', (bytes) => bytes.length > 4)), 'Written by name\n');
  },
);
