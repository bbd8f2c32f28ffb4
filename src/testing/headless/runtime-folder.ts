import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** D-Bus takes socket paths of up to 99 bytes. This leaves about 40 for the names that programs put in the folder. */
const MAX_PARENT_LENGTH = 32;
/** The accessibility bus and the toolkits write the folder into D-Bus addresses with no escaping. */
const PLAIN_PATH = /^[\w/.-]+$/;
const FALLBACKS = ['/tmp', '/var/tmp', '/dev/shm'];

function findFault(folder: string): string | null {
  try {
    if (!fs.statSync(folder).isDirectory()) return 'is not a folder';
    fs.accessSync(folder, fs.constants.W_OK | fs.constants.X_OK);
    return null;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' ? 'does not exist' : `cannot be written (${code})`;
  }
}

/** Makes a private folder for sockets, to serve as `XDG_RUNTIME_DIR`. It lies in the temporary folder if sockets can work there. */
export function makeRuntimeFolder(prefix: string): string {
  const temporary = path.resolve(os.tmpdir());
  const fault = findFault(temporary);
  if (fault) throw new Error(`the temporary folder ${temporary} ${fault}. Make it, or change TMPDIR`);
  const parent = [temporary, ...FALLBACKS].find(
    (folder) => folder.length <= MAX_PARENT_LENGTH && PLAIN_PATH.test(folder) && !findFault(folder),
  );
  if (!parent)
    throw new Error(`sockets cannot lie in ${temporary}, and /tmp cannot be written. Give TMPDIR a short, plain path`);
  return fs.mkdtempSync(path.join(parent, prefix));
}
