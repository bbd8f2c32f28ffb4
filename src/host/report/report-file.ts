import fs from 'node:fs';
import { cannotWrite } from '../../formats/write-file.js';
import { renderReport, type Run } from './page.js';

/** A process that is killed while it writes leaves the page before. Gives false where the file cannot be replaced. */
function replace(file: string, page: Uint8Array): boolean {
  const old = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!old?.isFile()) return false;
  const draft = `${file}.${process.pid}.tmp`;
  try {
    fs.accessSync(file, fs.constants.W_OK);
    fs.writeFileSync(draft, page, { flag: 'wx', mode: old.mode });
    fs.renameSync(draft, file);
    return true;
  } catch {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    return false;
  }
}

/** This runs after every action, so it does not wait for the disk, as `writeAtomically` does. */
export function writeReport(file: string, run: Run): void {
  try {
    const page = renderReport(run);
    if (!replace(file, page)) fs.writeFileSync(file, page);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}
