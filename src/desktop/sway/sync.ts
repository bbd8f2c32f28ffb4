import type { Hwnd } from '../../contract.js';
import { systemClock, waitFor } from '../clock.js';
import { waitForHelpers, waitForRest } from '../linux/child-processes.js';
import { dragDelayOf } from '../linux/gtk4.js';
import { dropClearanceOf } from '../linux/impress.js';
import { isStopped } from '../linux/processes.js';
import type { SyncPort } from '../ports/index.js';
import { pixelOf, toLogical } from '../wayland/outputs.js';
import type { SwayParts } from './parts.js';
import { isNative } from './tree.js';

export function createSwaySync({ tree, readers, xwayland }: SwayParts): SyncPort {
  const pidOf = (root: Hwnd): number | null => (tree.sharesPids ? (tree.view(root)?.pid ?? null) : null);

  function waitUntilRead(root: Hwnd, limitMs: number): void {
    const view = tree.view(root);
    if (waitFor(systemClock, limitMs, () => !isStopped(view?.pid ?? null))) readers.waitFor(view);
    else return;
    if (!isNative(root)) xwayland?.sync!.waitUntilRead(root, limitMs);
  }

  return {
    waitUntilRead,
    waitUntilIdle(root, limitMs) {
      waitUntilRead(root, limitMs);
      waitForHelpers(pidOf(root), limitMs);
    },
    waitUntilAtRest: (root, limitMs) => waitForRest([pidOf(root) ?? []].flat(), limitMs),
    dragDelayMs: (source) => dragDelayOf(pidOf(source)),
    dropClearancePx: (source) => dropClearanceOf(pidOf(source)),
    windowAt: (at) => tree.viewAt(pixelOf(toLogical(tree.scene.outputs, at)))?.hwnd ?? null,
    watchForDrag() {
      const inX = xwayland?.sync!.watchForDrag();
      // Wayland tells only the programs that take part.
      return (source) => isNative(source) || (inX?.(source) ?? true);
    },
  };
}
