// GTK 3 copies a container's whole list of children to hand out one of them, so listing 5,000 takes over a second.
// A vertical box or a list box shows its children in their order, which lets a search ask only for those near the view.
import type { Ref } from '../../../linux/bus.js';
import { ancestorsOf } from '../../../ports/index.js';
import { range, type TreeNode } from '../../node.js';
import { CALLS, hasPlace, STATE, type Extents } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND, liesIn } from '../../roles.js';

/** X has 16 bits for a place, so GTK's places are right only up to a multiple of this. */
export const X_RANGE_PX = 2 ** 16;
/** The children that are read beyond those that should be in view, since rows can differ in height. */
const SPARE_ROWS = 6;
const PANE_BORDER_PX = 2;

interface Row {
  readonly ref: Ref;
  /** Both count from the top of the pane. */
  readonly topPx: number;
  readonly endPx: number;
}

const nearestToZero = (px: number): number => px - X_RANGE_PX * Math.round(px / X_RANGE_PX);

function readShownRows(reader: Reader, list: Ref, indexes: readonly number[], pane: Extents): Row[] {
  const refs = reader.objects(indexes.map((index) => CALLS.childAt(list, index)));
  return reader.ask(refs, 'states', 'onScreen').flatMap(({ onScreen }, i) => {
    if (!hasPlace(onScreen) || !reader.has(refs[i]!, STATE.showing)) return [];
    const topPx = nearestToZero(onScreen[1] - pane[1]);
    return { ref: refs[i]!, topPx, endPx: topPx + onScreen[3] };
  });
}

interface ListView {
  readonly children: Ref[];
  /** The list's true top, less the one that GTK tells. */
  readonly wrapPx: number;
}

/** The children in view are guessed from how far the list has scrolled. They count only if they leave no room for another. */
export function readListView(reader: Reader, list: TreeNode): ListView | null {
  const { ref, kind, childCount } = list;
  const scroller = ancestorsOf(list).find((each) => each.kind === KIND.scrollPane);
  const isColumn = kind === KIND.listBox || (kind === KIND.filler && reader.has(ref, STATE.vertical));
  if (!scroller || !isColumn || liesIn(list, KIND.documentWeb)) return null;
  const [pane, whole] = reader.each([scroller.ref, ref], 'onScreen');
  if (!hasPlace(pane) || !hasPlace(whole)) return null;
  const pitchPx = whole[3] / childCount;
  for (let scrolledPx = nearestToZero(pane[1] - whole[1]); scrolledPx < whole[3]; scrolledPx += X_RANGE_PX) {
    const first = Math.max(0, Math.floor(scrolledPx / pitchPx) - SPARE_ROWS);
    const end = Math.min(childCount, Math.ceil((scrolledPx + pane[3]) / pitchPx) + SPARE_ROWS);
    const rows = readShownRows(reader, ref, range(first, end), pane);
    if (rows.length === 0) continue;
    const gaps = rows.slice(1).map(({ topPx }, i) => topPx - rows[i]!.endPx);
    const slackPx = PANE_BORDER_PX + (gaps.length > 0 ? Math.min(...gaps) : 0);
    const hasTop = first === 0 || rows[0]!.topPx <= slackPx;
    const hasBottom = end === childCount || rows.at(-1)!.endPx >= pane[3] - slackPx;
    const isWhole = hasTop && hasBottom && gaps.every((gapPx) => gapPx >= 0);
    return isWhole ? { children: rows.map((row) => row.ref), wrapPx: pane[1] - scrolledPx - whole[1] } : null;
  }
  return null;
}
