// Whole actions against a modelled file dialog.
import path from 'node:path';
import t from 'tap';
import { openFileDialog, SHELL } from '../model/file-dialog.js';
import { node, start } from '../model/program.js';
import { appOf } from '../model/whole-window.js';

async function open(t) {
  const started = await start(t, SHELL, () => node('Window', 'Editor', [0, 0, 600, 420]));
  openFileDialog(started.program);
  return started;
}

t.test('a file is not covered by its own column', async (t) => {
  const { locate, log } = await open(t);
  await locate({ role: 'listitem', name: 'letter 1.txt' }).click();
  await locate({ name: 'letter 2.txt' }).click();
  await locate({ role: 'list' }).selectOption('letter 10.txt');
  t.strictSame(log, ['selected letter 1.txt', 'selected letter 2.txt', 'selected letter 10.txt']);
  t.equal(await locate({ role: 'list' }).cell({ row: 'letter 10.txt', column: 'Size' }).text(), '11 KB');
});

t.test('chooseFile types into the field for the name, and not into a column', async (t) => {
  const { desktop, host, hwnd, log } = await open(t);
  const file = path.resolve('absent.txt');
  await (await appOf({ desktop, host, hwnd })).chooseFile(file);
  t.strictSame(log, [`opened ${file}`]);
});
