// The portal gives a restore token for a consent, with which a later session starts without the dialog.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export function tokenFile(): string {
  const { XDG_STATE_HOME: folder = '' } = process.env;
  return path.join(
    path.isAbsolute(folder) ? folder : path.join(os.homedir(), '.local/state'),
    'mousewright/portal-token',
  );
}

/** Null if there is none, or the file holds something else. */
export function readToken(): string | null {
  try {
    const token = fs.readFileSync(tokenFile(), 'latin1').trim();
    return /^[\w-]{1,200}$/.test(token) ? token : null;
  } catch {
    return null;
  }
}

export function makeStateFolder(): void {
  fs.mkdirSync(path.dirname(tokenFile()), { recursive: true, mode: 0o700 });
}

/** Replaces the token with a new file that only its owner can read, or removes it. */
export function writeToken(token: string | null): void {
  fs.rmSync(tokenFile(), { force: true });
  if (token !== null) fs.writeFileSync(tokenFile(), `${token}\n`, { mode: 0o600, flag: 'wx' });
}
