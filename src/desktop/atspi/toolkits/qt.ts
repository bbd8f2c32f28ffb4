import { union } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { ancestorsOf } from '../../ports/index.js';
import { toToolkitPoint } from '../anchors.js';
import type { TreeNode } from '../node.js';
import { CALLS, isObject, keyOf, KIND, STATE } from '../protocol.js';
import { liesIn } from '../roles.js';
import { placeHeader } from './qt-headers.js';
import { findContextMenu, isInContextMenu, placeInContextMenu } from './qt-menus.js';
import { findDeadParts } from './qt-parts.js';
import { plainBoxOf, type Toolkit } from './toolkit.js';

/** No style's scroll bar is wider, in Qt's own pixels. */
const BAR_PX = 20;

const WITH_HEADERS = [KIND.table, KIND.tree, KIND.treeTable];

const isHeader = ({ kind }: TreeNode): boolean => kind === KIND.tableColumnHeader || kind === KIND.tableRowHeader;

export const qt: Toolkit = {
  hidesChildren: true,
  flatTables: true,
  namesComboByChoice: true,
  findContextMenu,
  deadParts: findDeadParts,
  lendsFocus: true,
  // A view and its items call themselves enabled, whatever they or the widgets around them are. Only a header tells the truth.
  enabledBy: (reader, node) =>
    [node, ...ancestorsOf(node)].flatMap(({ ref, kind }) =>
      (WITH_HEADERS.includes(kind) ? [ref, reader.one(ref, 'firstHeader')] : [ref]).filter(isObject),
    ),
  hidesDisabled: (node) => node.kind === KIND.pageTab || (!!node.cell && !node.cells && !liesIn(node, KIND.comboBox)),
  // The file dialog selects each folder of a path as it is typed. After quick keys one stays selected, and Save then does nothing.
  takesPathsSlowly: (node) => node.role === 'textbox' && liesIn(node, KIND.dialog),
  // Qt does not tell whether a menu's item that is unchecked can be checked.
  isCheckable: (_reader, { kind }) => kind === KIND.menuItem,

  isShown: (reader, node) => reader.has(isInContextMenu(node) ? node.parent!.ref : node.ref, STATE.showing),

  boxOf(scene, node) {
    if (isInContextMenu(node)) return placeInContextMenu(scene, node);
    const box = plainBoxOf(scene, node);
    return box && isHeader(node) ? { ...box, rect: placeHeader(scene, node, box.rect) } : box;
  },

  // A hidden column's header has no width. A dock whose tab is not in front is moved beyond its window's top left corner.
  isPutAway: (scene, node) =>
    (isHeader(node) && !plainBoxOf(scene, node)) ||
    [node, ...ancestorsOf(node)].some((dock) => {
      const isDock = dock.kind === KIND.frame && dock.parent && dock.parent.kind !== KIND.layeredPane;
      const [own, outer] = isDock ? [dock, dock.parent!].map((each) => plainBoxOf(scene, each)?.rect) : [];
      return !!own && !!outer && own.right < outer.left && own.bottom < outer.top;
    }),

  // An item of an icon view can take a press only on its icon and its label, and its view tells where those are.
  takesPressAt({ reader, anchor }, node) {
    const { parent } = node;
    if (anchor.isOnWayland || parent?.kind !== KIND.list || liesIn(node, KIND.comboBox)) return undefined;
    return (at) => {
      const found = reader.call<Ref>(CALLS.atPoint(parent.ref, toToolkitPoint(anchor, at)));
      return isObject(found) && keyOf(found) === node.key;
    };
  },

  // The sub-windows of an MDI area are listed in the order of their making. Only the front one is known, by its focus.
  siblingsInFront(reader, node, siblings) {
    if (node.kind !== KIND.frame || node.parent?.kind !== KIND.layeredPane) return null;
    return reader.has(node.ref, STATE.focused) ? [] : siblings.filter((ref) => keyOf(ref) !== node.key);
  },

  // A view shows a scroll bar along an axis on which its cells overflow.
  withoutBars(scene, table, rect) {
    const { rows, columns } = scene.reader.ask([table.ref], 'rows', 'columns')[0]!;
    if (!rows || !columns) return rect;
    const corners = scene.reader.callAll<Ref>([
      CALLS.cellAt(table.ref, 0, 0),
      CALLS.cellAt(table.ref, rows - 1, columns - 1),
    ]);
    const boxes = corners.filter(isObject).flatMap((ref) => plainBoxOf(scene, { ref })?.rect ?? []);
    const { left, top, right, bottom } = union([rect, ...boxes]);
    const barPx = Math.round(BAR_PX * scene.anchor.scale);
    const scrollsAcross = (left < rect.left || right > rect.right) && !liesIn(table, KIND.comboBox);
    const scrollsDown = top < rect.top || bottom > rect.bottom;
    return {
      ...rect,
      right: rect.right - (scrollsDown ? barPx : 0),
      bottom: rect.bottom - (scrollsAcross ? barPx : 0),
    };
  },
};
