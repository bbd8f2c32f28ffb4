// X11 gives a closed window's id to the next program that starts. A locator or a table must not go on in that program.
import type { Hwnd } from '../contract.js';
import { formatHwnd } from '../desktop/ports/index.js';
import { MousewrightError } from '../errors.js';
import type { Action, HostContext } from './action.js';
import type { WindowSource } from './locator/query.js';

export async function checkOwner(action: Action, hwnd: Hwnd, pid: number | null): Promise<void> {
  if (pid === null || !action.context.desktop.windows?.ownerOf) return;
  if (await action.query('isIdReused', hwnd, pid))
    throw new MousewrightError(
      'WINDOW_GONE',
      `The window ${formatHwnd(hwnd)} has closed, and another program has got its id. Find the window again, and make a new locator or table for it.`,
    );
}

/** The window that has this id now. Its owner is read on the engine's thread, since a desktop can keep a caller waiting. */
export function presentWindow({ desktop, engine }: HostContext, hwnd: Hwnd): WindowSource {
  if (!desktop.windows?.ownerOf || engine.flag.closed) return { hwnd };
  const limit = { deadlineMs: desktop.clock.now(), coversLock: false };
  let owner = engine.queryWith('ownerOf', [hwnd], { limit }).catch(() => null);
  return {
    hwnd,
    async follow(action) {
      const pid = await action.race(owner);
      if (pid === null) owner = Promise.resolve(await action.query('ownerOf', hwnd));
      await checkOwner(action, hwnd, pid);
    },
  };
}
