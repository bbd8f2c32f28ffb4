import { messageOf, warn } from '../../../errors.js';
import { systemClock } from '../../clock.js';
import { Bus, type Ref } from '../../linux/bus.js';
import { createFileLocks } from '../../linux/file-locks.js';
import { loadLibdbus } from '../../linux/libdbus.js';
import { sessionBusAddress } from '../../linux/session.js';
import { ANSWER_LIMIT_MS, inputBlocked } from '../../ports/index.js';
import { makeStateFolder, readToken, tokenFile, writeToken } from './token-file.js';

const PERMISSION_STORE: Ref = [
  'org.freedesktop.impl.portal.PermissionStore',
  '/org/freedesktop/impl/portal/PermissionStore',
];
const POLL_MS = 20;

const cannotRemember = (error: unknown): void =>
  warn(`The portal's consent cannot be remembered in ${tokenFile()}: ${messageOf(error)}`);

/**
 * Runs `start` with the stored token, and stores the one that it gives. A token is good for one use, so hosts that open
 * at once take turns. `start` gets undefined if nothing can be stored.
 */
export async function withStoredToken<T extends { readonly token: string | null }>(
  limitMs: number,
  start: (token: string | null | undefined) => Promise<T>,
): Promise<T> {
  let lock: ReturnType<typeof createFileLocks>;
  try {
    makeStateFolder();
    lock = createFileLocks(tokenFile());
  } catch (error) {
    cannotRemember(error);
    return start(undefined);
  }
  try {
    for (const deadlineMs = systemClock.now() + limitMs; !lock.tryAcquire('turn'); await systemClock.delay(POLL_MS))
      if (systemClock.now() > deadlineMs)
        throw inputBlocked(
          `another host's consent dialog got no answer in ${limitMs} ms. Answer it, or raise timeoutMs`,
        );
    const started = await start(readToken());
    try {
      writeToken(started.token);
    } catch (error) {
      cannotRemember(error);
    }
    return started;
  } finally {
    lock.close();
  }
}

/** Has the system forget the consent too, so that no copy of the token is of any use. */
export function revokeToken(token: string): void {
  const [dbus, address] = [loadLibdbus(), sessionBusAddress()];
  const bus = dbus && address ? Bus.open(dbus, address, ANSWER_LIMIT_MS) : null;
  try {
    bus?.call(
      { to: PERMISSION_STORE, method: `${PERMISSION_STORE[0]}.Delete`, args: ['remote-desktop', token] },
      ANSWER_LIMIT_MS,
    );
  } finally {
    bus?.close();
  }
}
