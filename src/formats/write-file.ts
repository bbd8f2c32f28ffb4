import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { messageOf } from '../errors.js';
import { badFile } from './read-file.js';

/** A reader finds the old content or the new, whatever happens. A link at `file` is replaced, not followed. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    const old = fs.lstatSync(file, { throwIfNoEntry: false });
    if (old?.isFile()) fs.accessSync(file, fs.constants.W_OK);
    fs.writeFileSync(draft, content, { flag: 'wx', flush: true });
    if (old?.isFile()) fs.chmodSync(draft, old.mode);
    fs.renameSync(draft, file);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw badFile(file, `it cannot be written: ${messageOf(error)}`);
  }
}
