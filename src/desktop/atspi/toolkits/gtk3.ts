import { heightOf, shift } from '../../../geometry.js';
import { ancestorsOf } from '../../ports/index.js';
import { topOf } from '../node.js';
import { CALLS, keyOf, KIND, STATE } from '../protocol.js';
import { withoutArrows } from './gtk-menus.js';
import { readListView, X_RANGE_PX } from './gtk3-lists.js';
import { plainBoxOf, type Toolkit } from './toolkit.js';

const [ARROW_PX, NARROW_LETTER_PX] = [14, 3];
const TILING = [KIND.filler, KIND.menu, KIND.menuBar, KIND.listBox, KIND.toolBar, KIND.pageTabList];

export const gtk3: Toolkit = {
  hidesChildren: true,
  // A menu bar's item is selected for as long as its menu is open.
  isClosed: (reader, { ref, kind, parent }) =>
    kind === KIND.menu && parent?.kind === KIND.menuBar && !reader.has(ref, STATE.selected),
  collection: 'large',
  childrenInView: (reader, container) => readListView(reader, container)?.children ?? null,
  flatTables: true,
  withoutArrows,
  tiles: ({ kind }) => TILING.includes(kind),

  // A cell with a check box differs from an empty cell only by its action.
  isCheckable: (reader, { ref, kind, name }) =>
    kind === KIND.tableCell && !name && reader.call<string>(CALLS.firstAction(ref)) === 'toggle',

  // X has 16 bits for a place, so content that is scrolled up by more than half their range seems to lie far below.
  boxOf(scene, node) {
    const box = plainBoxOf(scene, node);
    if (!box) return null;
    // A list that is taller than the whole range can lie in several places, and only its children tell which.
    const view = heightOf(box.rect) >= X_RANGE_PX ? readListView(scene.reader, node) : null;
    if (view) return { ...box, rect: shift(box.rect, { x: 0, y: Math.round(view.wrapPx * scene.anchor.scale) }) };
    const isTall = heightOf(box.rect) >= X_RANGE_PX / 2;
    const lowest = isTall ? scene.anchor.pane.bounds.bottom : X_RANGE_PX / 2;
    const wraps = scene.anchor.isOnWayland ? 0 : Math.ceil((box.rect.top - lowest) / X_RANGE_PX);
    return wraps > 0 ? { ...box, rect: shift(box.rect, { x: 0, y: -wraps * X_RANGE_PX }) } : box;
  },

  // A viewport counts itself among what it has scrolled away.
  isShown: (reader, { ref, kind }) => reader.has(ref, kind === KIND.viewport ? STATE.visible : STATE.showing),

  // An expander takes a press only on its arrow and its label, and does not tell how long those are.
  deadParts({ reader, anchor }, { ref, kind, name }, rect) {
    if (kind !== KIND.toggleButton || !reader.has(ref, STATE.expandable)) return [];
    const left = rect.left + Math.round((ARROW_PX + NARROW_LETTER_PX * name.length) * anchor.scale);
    return left > rect.right ? [] : [{ rect: { ...rect, left }, name: 'the space beside its label' }];
  },

  // A popover is a child of the window. While a modal one shows, a press outside it only closes it.
  findGrab({ reader }, node) {
    const lineage = [node, ...ancestorsOf(node)];
    const children = reader.one(topOf(node).ref, 'children') ?? [];
    reader.ask(children, 'states');
    const front = children.findLast((ref) => reader.has(ref, STATE.modal) && reader.has(ref, STATE.showing));
    return front && !lineage.some(({ key }) => key === keyOf(front)) ? front : null;
  },
};
