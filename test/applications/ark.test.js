import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import t from 'tap';
import { testTask } from '../support/applications.js';

const FILES = { 'source/note.txt': 'Packed', 'out/other.txt': '', 'outer/other.txt': '' };

testTask(t, "Ark extracts into the folder given to KDE's chooser", FILES, async (t, { launch, pathOf, saved }) => {
  execFileSync('tar', ['-cf', pathOf('notes.tar'), '-C', pathOf('source'), 'note.txt']);
  const app = await launch('ark', [pathOf('notes.tar')]);
  await app.locate({ name: 'note.txt' }).waitFor();
  await app.locate({ role: 'button', name: 'Extract' }).click();
  await t.rejects(app.chooseFile(pathOf('missing')), { code: 'UNSUPPORTED', pressed: false });
  await app.chooseFile(pathOf('out'), { timeoutMs: 30_000 });
  t.equal(String(await saved('out/note.txt')), 'Packed');
  t.notOk(fs.existsSync(pathOf('note.txt')), 'nothing is extracted into the folder that the dialog began in');
});
