// Xvfb's own search for a free number goes by abstract sockets, which each network namespace has to itself.
// It would take the number of a server in another namespace, and replace that server's socket file.
import fs from 'node:fs';
import { attempt } from '../../engine/playback/held.js';

/** Login sessions, XWayland and servers that search for themselves count up from 0, so these numbers stay out of their way. */
const FIRST_NUMBER = 100;
/** X gives a display the TCP port 6000 plus its number. */
const LAST_NUMBER = 65535 - 6000;

export interface DisplayClaim {
  readonly number: number;
  /** Notes that the socket file which now exists is our own server's. */
  noteSocket(): void;
  /** Gives the number back, once the server has ended. */
  release(): void;
}

const socketOf = (number: number): string => `/tmp/.X11-unix/X${number}`;
const lockOf = (number: number): string => `/tmp/.X${number}-lock`;

/** Tells a file from a later one at the same path. Undefined if there is none. */
function identityOf(file: string): string | undefined {
  try {
    const { ino, mtimeNs } = fs.lstatSync(file, { bigint: true });
    return `${ino} ${mtimeNs}`;
  } catch {
    return undefined;
  }
}

function removeOwn(file: string, identity: string | undefined): void {
  if (identity !== undefined && identityOf(file) === identity) attempt(() => fs.unlinkSync(file));
}

/** Makes the lock file as an X server does, which Xvfb leaves out under `-displayfd`. False if the file exists. */
function tryLock(number: number): boolean {
  try {
    fs.writeFileSync(lockOf(number), `${String(process.pid).padStart(10)}\n`, { flag: 'wx', mode: 0o444 });
    return true;
  } catch (error) {
    // Where /tmp is read-only, no server can lock a number.
    return (error as NodeJS.ErrnoException).code !== 'EEXIST';
  }
}

/** Locks the first display number that has no socket and no lock. A stale file counts too: its server may be out of our sight. */
export function claimDisplay(first: number = FIRST_NUMBER): DisplayClaim {
  for (let number = first; number <= LAST_NUMBER; number++) {
    if (identityOf(socketOf(number)) !== undefined || !tryLock(number)) continue;
    const lock = identityOf(lockOf(number));
    let socket: string | undefined;
    return {
      number,
      noteSocket: () => void (socket = identityOf(socketOf(number))),
      release() {
        // A server that was killed has left its socket behind.
        removeOwn(socketOf(number), socket);
        removeOwn(lockOf(number), lock);
      },
    };
  }
  throw new Error(`every display number from ${first} on has a socket in /tmp/.X11-unix or a lock in /tmp`);
}

/** Notes the displays that these processes have locked, as a compositor does for XWayland. The result removes what they leave behind. */
export function noteDisplaysOf(pids: readonly number[]): () => void {
  function isOwn(number: number): boolean {
    try {
      return pids.includes(Number(fs.readFileSync(lockOf(number), 'latin1')));
    } catch {
      return false;
    }
  }
  const numbers = Array.from({ length: FIRST_NUMBER }, (_, number) => number).filter(isOwn);
  const files = numbers
    .flatMap((number) => [socketOf(number), lockOf(number)])
    .map((file) => [file, identityOf(file)] as const);
  return () => files.forEach(([file, identity]) => removeOwn(file, identity));
}
