import type { Hwnd } from '../../contract.js';

import { systemClock, waitFor } from '../clock.js';
import { waitForHelpers, waitForRest } from '../linux/child-processes.js';
import { dragDelayOf } from '../linux/gtk4.js';
import { dropClearanceOf } from '../linux/impress.js';
import { isIdle } from '../linux/processes.js';
import type { SyncPort } from '../ports/index.js';
import { countOwners } from './selections.js';
import { managedIn } from './windows/listing.js';
import { provenPid } from './windows/owners.js';
import { ping } from './windows/ping.js';
import { dropFrameAt, isDragIcon } from './windows/popups.js';
import { X, type Connection } from './wire/index.js';

/** A program that takes no pings, and never sleeps, has had its chance after this. */
const BUSY_MS = 50;

export function createX11Sync(x: Connection): SyncPort {
  let countDrags: (() => number) | undefined;

  function waitUntilRead(root: Hwnd, limitMs: number): void {
    const pid = ping(x, root, { limitMs }) === 'unknown' ? provenPid(x, root) : null;
    if (pid !== null && pid !== process.pid) waitFor(systemClock, Math.min(limitMs, BUSY_MS), () => isIdle(pid));
  }

  return {
    waitUntilRead,
    waitUntilIdle(root, limitMs) {
      waitUntilRead(root, limitMs);
      waitForHelpers(provenPid(x, root), limitMs);
    },
    waitUntilAtRest: (root, limitMs) => waitForRest([provenPid(x, root) ?? []].flat(), limitMs),
    dragDelayMs: (source) => dragDelayOf(provenPid(x, source)),
    dropClearancePx: (source) => dropClearanceOf(provenPid(x, source)),
    windowAt(at) {
      const child = x.call(X.TranslateCoordinates, [x.root, x.root, at.x, at.y])!.readUInt32LE(8);
      const frame = child !== 0 && isDragIcon(x, child) ? dropFrameAt(x, at) : child;
      return frame ? (managedIn(x, frame)[0] ?? frame) : null;
    },
    watchForDrag() {
      const count = (countDrags ??= countOwners(x, 'XdndSelection'));
      const before = count();
      return () => count() !== before;
    },
  };
}
