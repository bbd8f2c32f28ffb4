import fs from 'node:fs';
import path from 'node:path';
import { launchHeadless } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';
import { tempFolder } from '../support/programs.js';

t.test("KWrite saves through KDE's own dialog, which KWin centres between pixels", async (t) => {
  const folder = tempFolder(t, { 'note.txt': 'Kept\n' });
  const app = await launchHeadless('kwrite', { compositor: 'kwin', args: [path.join(folder, 'note.txt')] });
  t.teardown(() => app.close());
  await app.chooseMenuItem(['File', 'Save As']);
  await app.locate({ role: 'button', name: 'Cancel' }).click();
  await app.locate({ role: 'dialog' }).waitFor({ state: 'gone' });
  await app.chooseMenuItem(['File', 'Save As']);
  const copy = path.join(folder, 'not');
  await app.chooseFile(copy, { timeoutMs: 30_000 });
  t.equal(await until('the copy', () => fs.existsSync(copy) && fs.readFileSync(copy, 'utf8')), 'Kept\n');
});
