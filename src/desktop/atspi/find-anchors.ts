import type { Hwnd } from '../../contract.js';
import type { Ref } from '../linux/bus.js';
import { fitsOnScreen, type Anchor, type Pane } from './anchors.js';
import { KIND, STATE } from './protocol.js';
import type { Reader } from './reader.js';
import { detectToolkit, toolkitOf } from './toolkits/index.js';
import { isShown, type Toolkit } from './toolkits/toolkit.js';
import { anchorOnWayland } from './wayland.js';

/** The window that each of these top-level objects stands for, if any. */
export function findAnchors(
  reader: Reader,
  tops: readonly Ref[],
  panes: readonly Pane[],
  { isOnWayland, focused }: { isOnWayland: boolean; focused: () => Hwnd | null },
): Map<Ref, Anchor> {
  reader.ask(tops, 'name', 'states', 'toolkit', 'version', 'program');
  const toolkitOfTop = (top: Ref): Toolkit => toolkitOf({ toolkit: detectToolkit(reader, top) });
  const shown = tops.filter((ref) => isShown(toolkitOfTop(ref), reader, { ref, kind: KIND.frame, parent: null }));
  const anchors = new Map<Ref, Anchor>();
  for (const pane of panes) {
    const fits = shown.flatMap((top) => {
      const bySize = toolkitOfTop(top).anchor ?? (isOnWayland ? anchorOnWayland : null);
      const found = bySize ? [bySize(reader, top, pane) ?? []].flat() : fitsOnScreen(reader, top, pane);
      return found.map((anchor) => ({ top, anchor: { cost: NaN, ...anchor, pane, isOnWayland } }));
    });
    // Without a position, two windows that are alike can be told apart only by the focus.
    const isBlind = fits.some(({ anchor }) => Number.isNaN(anchor.cost));
    const candidates =
      isBlind && fits.length > 1
        ? fits.filter(({ top }) => reader.has(top, STATE.active) === (pane.hwnd === focused()))
        : fits;
    const [best, rival] = candidates.sort((a, b) => a.anchor.cost - b.anchor.cost);
    if (best && !(isBlind && rival) && !anchors.has(best.top)) anchors.set(best.top, best.anchor);
  }
  return anchors;
}
