import type { Hwnd } from '../../contract.js';
import { systemClock, waitFor } from '../clock.js';
import { waitForHelpers, waitForRest } from '../linux/child-processes.js';
import { dragDelayOf } from '../linux/gtk4.js';
import { dropClearanceOf } from '../linux/impress.js';
import { isStopped } from '../linux/processes.js';
import type { SyncPort } from '../ports/index.js';
import { isNative } from './handles.js';
import type { Readers, Recipient } from './readers.js';

interface SyncParts extends Pick<SyncPort, 'windowAt'> {
  readonly readers: Readers;
  readonly viewOf: (root: Hwnd) => Recipient | undefined;
  /** Whether the compositor's process ids are ours, which they are not inside a container. */
  readonly sharesPids: boolean;
  /** XWayland's own, if the desktop has a connection to it. */
  readonly x?: SyncPort;
}

export function createWaylandSync({ readers, viewOf, sharesPids, windowAt, x }: SyncParts): SyncPort {
  const pidOf = (root: Hwnd): number | null => (sharesPids ? (viewOf(root)?.pid ?? null) : null);

  function waitUntilRead(root: Hwnd, limitMs: number): void {
    const view = viewOf(root);
    if (waitFor(systemClock, limitMs, () => !isStopped(view?.pid ?? null))) readers.waitFor(view);
    else return;
    if (!isNative(root)) x?.waitUntilRead(root, limitMs);
  }

  return {
    windowAt,
    waitUntilRead,
    waitUntilIdle(root, limitMs) {
      waitUntilRead(root, limitMs);
      waitForHelpers(pidOf(root), limitMs);
    },
    waitUntilAtRest: (root, limitMs) => waitForRest([pidOf(root) ?? []].flat(), limitMs),
    dragDelayMs: (source) => dragDelayOf(pidOf(source)),
    dropClearancePx: (source) => dropClearanceOf(pidOf(source)),
    watchForDrag() {
      const inX = x?.watchForDrag();
      // Wayland tells only the programs that take part.
      return (source) => isNative(source) || (inX?.(source) ?? true);
    },
  };
}
