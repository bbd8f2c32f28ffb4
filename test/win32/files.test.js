import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { writeAtomically } from '../../dist/src/formats/write-file.js';
import { tempFolder } from '../support/programs.js';

t.test('a file is replaced once its reader has closed it', async (t) => {
  const folder = tempFolder(t, { 'bot.mjs': 'old' });
  const file = path.join(folder, 'bot.mjs');
  const reader = fs.openSync(file, 'r');
  t.throws(() => writeAtomically(file, 'lost'), { code: 'BAD_FILE', message: /another program has it open/ });

  const { renameSync } = fs;
  const renames = t.capture(fs, 'renameSync', (...paths) => {
    if (renames.calls.length === 2) fs.closeSync(reader);
    renameSync(...paths);
  });
  writeAtomically(file, 'new');
  t.equal(fs.readFileSync(file, 'utf8'), 'new');
  t.strictSame(fs.readdirSync(folder), ['bot.mjs'], 'no draft is left');
});
