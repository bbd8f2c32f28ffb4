import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { messageOf, type MousewrightError } from '../errors.js';
import { badFile } from './read-file.js';

const REASONS: Record<string, string> = {
  EACCES: 'there is no permission to write it or its folder',
  EPERM: 'there is no permission to write it or its folder, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'its disk is read-only',
  ENOSPC: 'its disk is full',
  EDQUOT: 'its disk is full',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  ENAMETOOLONG: 'its name is too long',
};

export const cannotWrite = (file: string, error: unknown): MousewrightError =>
  badFile(file, `it cannot be written: ${REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`);

const RENAME_TRIES = 100;
const RENAME_REST_MS = 20;

/** Windows replaces no file while another program reads it, as an editor or a virus scanner does after each change. */
function replace(file: string, draft: string): void {
  for (let tries = 1; ; tries++) {
    try {
      return fs.renameSync(draft, file);
    } catch (error) {
      const isInUse = ['EPERM', 'EBUSY', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '');
      if (process.platform !== 'win32' || !isInUse || tries === RENAME_TRIES) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RENAME_REST_MS);
    }
  }
}

/** A reader finds the old content or the new, whatever happens. A link at `file` is replaced, not followed. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    const old = fs.lstatSync(file, { throwIfNoEntry: false });
    if (old?.isFile()) fs.accessSync(file, fs.constants.W_OK);
    fs.writeFileSync(draft, content, { flag: 'wx', flush: true });
    if (old?.isFile()) fs.chmodSync(draft, old.mode);
    replace(file, draft);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw cannotWrite(file, error);
  }
}
