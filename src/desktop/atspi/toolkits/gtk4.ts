// GTK 4 knows nothing of the screen, so all its extents count from the window. A popover is a window of its own.
import type { Point } from '../../../contract.js';
import { intersect, union } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { ancestorsOf } from '../../ports/index.js';
import { rectOfExtents, scaleExtents, toToolkitPoint, type Anchor, type Pane } from '../anchors.js';
import { refsOf, topOf, type TreeNode } from '../node.js';
import { CALLS, COORDINATES, isObject, keyOf, KIND, STATE, type Extents } from '../protocol.js';
import type { Reader } from '../reader.js';
import { childrenNearView, isList, isListItem, withoutStale } from './gtk4-lists.js';
import { hasPlace, type Box, type Scene, type Toolkit } from './toolkit.js';

/** From 4.10 on, an object's extents are its border box, and its place is summed up from its ancestors'. */
export const FIRST_MINOR_WITH_BOUNDS = 10;

const SCALES = [1, 2, 3];
/** A window without a compositor draws a border of up to this much around its content. */
const MAX_BORDER_PX = 8;
/** A popover's window can be this much higher than the popover, for its margin. */
const MAX_MARGIN_PX = 12;
const MAX_PADDING_PX = 20;
/** A box in doubt has to keep this share of its size, or the likeliest place is taken instead. */
const LEAST_SURE_SHARE = 0.4;
const MAX_MEASURED_CHILDREN = 30;
/** Early versions name an object that has no name after its class. */
const CLASS_NAME = /^(Gtk|Adw)[A-Z]\w+$/;

/** A program's own class, such as ClocksWindow or __main__+Window. */
const OWN_CLASS_NAME = /^\w*[a-z][A-Z]\w*$|^\w+\+\w+$/;

const extentsOf = (reader: Reader, { ref }: { ref: Ref }): Extents | null => reader.one(ref, 'inWindow');

function anchor(reader: Reader, top: Ref, { frame, title, shadow }: Pane): Omit<Anchor, 'pane'> | null {
  const { inWindow, name } = reader.ask([top], 'inWindow', 'name')[0]!;
  if (!inWindow || (name !== title && name && title && !OWN_CLASS_NAME.test(name))) return null;
  const [x, y, width, height] = inWindow;
  for (const scale of SCALES) {
    const spareX = frame.width - shadow.left - shadow.right - width * scale;
    const spareY = frame.height - shadow.top - shadow.bottom - height * scale;
    if (![spareX, spareY].every((spare) => spare >= 0 && spare <= 2 * MAX_BORDER_PX * scale)) continue;
    const screen = { x: frame.origin.x + shadow.left + spareX / 2, y: frame.origin.y + shadow.top + spareY / 2 };
    // A window with a border has a negative corner, and its children count from that corner instead of the content's.
    return { scale, own: { x: 2 * x, y: 2 * y }, screen };
  }
  return null;
}

/** The innermost popover around a node, which is known by its size, and the anchor for what lies in it. */
function findPopover(
  { reader, anchor: { scale }, panes }: Scene,
  node: TreeNode,
): { popover: TreeNode; anchor: Anchor } | undefined {
  const menus = panes.filter(({ isMenu }) => isMenu);
  for (const popover of menus.length > 0 ? [node, ...ancestorsOf(node).slice(0, -1)] : []) {
    const [x, y, width, height] = extentsOf(reader, popover) ?? [0, 0, 0, 0];
    const marginOf = ({ frame }: Pane): number => frame.height - height * scale;
    const pane = menus.find(
      (each) => each.frame.width === width * scale && marginOf(each) >= 0 && marginOf(each) <= MAX_MARGIN_PX * scale,
    );
    if (pane)
      return {
        popover,
        anchor: {
          pane,
          scale,
          own: { x, y },
          screen: { x: pane.frame.origin.x, y: pane.frame.origin.y + marginOf(pane) },
        },
      };
  }
  return undefined;
}

/** A container's padding, as far as the room around its children tells it. It is exact if they fill the container or are centred. */
function paddingOf(reader: Reader, container: TreeNode): Point {
  const { ref, childCount } = container;
  const ends = (): Ref[] =>
    reader.callAll<Ref>([0, childCount - 1].map((index) => CALLS.childAt(ref, index))).filter(isObject);
  const children = childCount > MAX_MEASURED_CHILDREN ? ends() : (reader.one(ref, 'children') ?? []);
  const own = rectOfExtents(extentsOf(reader, container)!);
  const boxes = reader
    .ask(children, 'inWindow')
    .flatMap(({ inWindow }) => (hasPlace(inWindow) ? rectOfExtents(inWindow) : []));
  // A popover is a child too, and lies elsewhere.
  const inside = boxes.filter((box) => intersect(box, own));
  if (inside.length === 0) return { x: 0, y: 0 };
  const all = union(inside);
  const half = (after: number, before: number): number =>
    after < 0 || before < 0 ? 0 : Math.max(0, (after - before) / 2);
  const [x, y] = [half(own.right - all.right, all.left - own.left), half(own.bottom - all.bottom, all.top - own.top)];
  const plausible = (value: number, other: number): number =>
    value <= MAX_PADDING_PX ? value : other <= MAX_PADDING_PX ? other : 0;
  return { x: plausible(x, y), y: plausible(y, x) };
}

const paddings = new WeakMap<Reader, Map<string, Point>>();

/** The most by which GTK's sum falls short of a node's place: it leaves out the padding of every ancestor up to `outermost`. */
function shortfallOf(reader: Reader, node: TreeNode, outermost: TreeNode): Point {
  const { parent } = node;
  if (!parent || node === outermost || parent === outermost) return { x: 0, y: 0 };
  const known = paddings.get(reader) ?? paddings.set(reader, new Map()).get(reader)!;
  if (!known.has(parent.key))
    known.set(parent.key, hasPlace(extentsOf(reader, parent)) ? paddingOf(reader, parent) : { x: 0, y: 0 });
  const [own, above] = [known.get(parent.key)!, shortfallOf(reader, parent, outermost)];
  return { x: own.x + above.x, y: own.y + above.y };
}

function boxOf(scene: Scene, node: TreeNode, { sumsUp }: { sumsUp: boolean }): Box | null {
  const extents = extentsOf(scene.reader, node);
  if (!hasPlace(extents)) return null;
  const { popover, anchor } = findPopover(scene, node) ?? { popover: undefined, anchor: scene.anchor };
  const about = { pane: anchor.pane, isPopup: popover === node };
  if (!sumsUp) {
    // Early versions place a popover at its parent, so one whose window has yet to show has no place.
    const isInPopover = [node, ...ancestorsOf(node)].some(
      ({ ref }) => scene.reader.one(ref, 'name') === 'GtkPopoverContent',
    );
    return isInPopover && !popover ? null : { ...about, rect: scaleExtents(anchor, extents) };
  }
  const [x, y, width, height] = extents;
  const doubt = shortfallOf(scene.reader, node, popover ?? topOf(node));
  const sure = (size: number, doubtPx: number): number => Math.max(size - doubtPx, size * LEAST_SURE_SHARE);
  const rect = scaleExtents(anchor, [x + doubt.x, y + doubt.y, sure(width, doubt.x), sure(height, doubt.y)]);
  return { ...about, rect, outer: scaleExtents(anchor, [x, y, width + doubt.x, height + doubt.y]) };
}

export const gtk4: Toolkit = {
  enabledBy: (_reader, node) => refsOf([node, ...ancestorsOf(node)]),
  hidesChildren: true,
  labelsAnything: true,
  extents: ['inWindow'],
  anchor,
  boxOf: (scene, node) => boxOf(scene, node, { sumsUp: true }),
  childrenInView: childrenNearView,

  identify({ kind, name: given, childCount, firstChildName }, parent, label) {
    // Early versions put a field's label behind its own name.
    const own = label && given.endsWith(` ${label}`) ? given.slice(0, -label.length - 1) : given;
    // They also name a button after its label twice, the first time with the mark of its access key, if it has one.
    const half = /^(.+) \1$/.exec(own.replace('_', ''))?.[1];
    const isDoubled = half !== undefined && (own.includes('_') || (childCount === 1 && firstChildName() === half));
    const name = CLASS_NAME.test(own) ? '' : isDoubled ? half : own;
    // A menu button or a drop-down wraps a toggle button of the same name.
    const isWrapped =
      [KIND.pushButton, KIND.toggleButton].includes(kind) &&
      [KIND.pushButton, KIND.comboBox].includes(parent?.kind ?? 0);
    if (isWrapped) return { kind: KIND.filler, name: '' };
    // A notebook's tabs are all named alike, and a stack's keep the mark of their access key.
    if (kind === KIND.pageTab) return { kind, name: name === 'Tab' ? '' : name.replace(/_(?=\S)/, '') };
    // A switch is a check box that has no mark inside it.
    return { kind, name, otherRoles: kind === KIND.checkBox && childCount === 0 ? ['switch'] : [] };
  },

  // An entry that hides its text has an ordinary entry's role, and gives its real text. Only its layout has the dots.
  isPassword(reader, { ref, kind }) {
    if (kind !== KIND.text || !reader.one(ref, 'length')) return false;
    const [shown, real] = reader.callAll<string>([CALLS.shownCharacter(ref, 0), CALLS.text(ref, 1)]);
    return !!shown && /^[●•*∙✱✺]/.test(shown) && !shown.startsWith(real ?? '');
  },
};

/** Whether a node lies in a list's item or a stack's page that does not show. A stack's child gives its page as its parent. */
function isStale(reader: Reader, node: TreeNode): boolean {
  const lineage = [node, ...ancestorsOf(node)].filter(({ parent }) => parent && parent.childCount > 1);
  return reader.ask(refsOf(lineage), 'parent').some(({ parent: told }, i) => {
    const { ref, parent } = lineage[i]!;
    const isPage = isObject(told) && keyOf(told) !== parent!.key && extentsOf(reader, { ref: told }) === null;
    return (isPage || isListItem(lineage[i]!)) && withoutStale(reader, parent!.ref, [ref]).length === 0;
  });
}

/** Before 4.10, only a plain window has the state `showing`, and an object's extents are its content box. */
export const gtk4Early: Toolkit = {
  ...gtk4,
  padding: { x: 18, y: 13 },
  isShown: (reader, { ref }) => reader.has(ref, STATE.visible),
  boxOf: (scene, node) => (isStale(scene.reader, node) ? null : boxOf(scene, node, { sumsUp: false })),

  childrenInView(reader, container) {
    const near = childrenNearView(reader, container);
    return near && isList(container) ? withoutStale(reader, container.ref, near) : near;
  },

  // These versions answer as they would for a press, though not for what lies in a popover. Later ones go by boxes.
  pick(scene, node) {
    if (findPopover(scene, node)) return undefined;
    return (at) => {
      const call = CALLS.atPoint(topOf(node).ref, toToolkitPoint(scene.anchor, at), COORDINATES.window);
      const found = scene.reader.call<Ref>(call);
      return isObject(found) ? found : null;
    };
  },
};
