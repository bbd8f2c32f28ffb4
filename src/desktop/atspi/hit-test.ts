import type { Point, Rect } from '../../contract.js';
import { centreOf, clamp, contains, heightOf, intersect, subtract, topLeft, widthOf } from '../../geometry.js';
import { COMPOSITE_ROLES, CONTROL_ROLES } from '../../roles.js';
import type { Ref } from '../linux/bus.js';
import { ancestorsOf, describeNode, type Cover, type HitTest } from '../ports/index.js';
import { scaleExtents } from './anchors.js';
import type { Layout } from './layout.js';
import { OPENERS, topOf, type TreeNode } from './node.js';
import { CALLS, isObject, keyOf, KIND, RELATION, STATE, type Extents } from './protocol.js';
import { readDescendants, readNodes } from './read-nodes.js';
import type { Reader } from './reader.js';
import { liesIn } from './roles.js';
import { isFlatTable } from './tables.js';
import { CHECK_BOXES } from './toolkits/styled-boxes.js';
import { hasPlace, isShown } from './toolkits/toolkit.js';
import { readTree } from './tree.js';

/** Containers with more children than this lay them out in rows. */
const MAX_SIBLINGS = 200;
const MAX_PARTS = 500;
const PROBED_ROWS = 12;

function coversOf(layout: Layout, nodes: readonly TreeNode[], rect: Rect): Cover[] {
  const { reader, anchor } = layout.scene;
  layout.prefetch(nodes);
  return nodes.flatMap((node) => {
    const box = layout.boxOf(node);
    const part = box && isShown(layout.toolkit, reader, node) && layout.clip(node, box.outer ?? box.rect);
    if (!part || !intersect(part, rect) || box.isPopup) return [];
    const { x, y } = (isControl(node) && layout.toolkit.padding) || { x: 0, y: 0 };
    const [dx, dy] = [x * anchor.scale, y * anchor.scale];
    const padded = { left: part.left - dx, top: part.top - dy, right: part.right + dx, bottom: part.bottom + dy };
    return { rect: padded, name: nameOfCover(reader, node) };
  });
}

/** A container that has no name is named after the first thing in it that has one. */
function nameOfCover(reader: Reader, node: TreeNode): string {
  if (node.name || node.childCount > MAX_SIBLINGS) return describeNode(node);
  const inner = readTree(reader, [node], { wanted: () => true, inViewOnly: true }).find(({ name }) => name);
  return inner ? `the element that holds ${describeNode(inner)}` : describeNode(node);
}

/** The siblings of a node and of its ancestors that may lie in front of it. */
function findSiblingsInFront(layout: Layout, node: TreeNode): TreeNode[] {
  const {
    toolkit,
    scene: { reader },
  } = layout;
  const lineage = [node, ...layout.containersOf(node)].filter(
    ({ parent }) => parent && !parent.cells && parent.childCount > 1 && parent.childCount <= MAX_SIBLINGS,
  );
  const crowded = lineage.filter(
    ({ parent }) => !toolkit.tiles?.(parent!) && !isFlatTable(reader, parent!) && !OPENERS.includes(parent!.kind),
  );
  const sources = reader
    .ask(
      crowded.map(({ parent }) => parent!.ref),
      'children',
    )
    .flatMap(({ children }, i) => {
      const [own, siblings] = [crowded[i]!, children ?? []];
      const index = siblings.findIndex((ref) => keyOf(ref) === own.key);
      const inFront = toolkit.siblingsInFront?.(reader, own, siblings) ?? (index < 0 ? [] : siblings.slice(index + 1));
      return inFront.filter(isObject).map((ref) => ({ ref, parent: own.parent }));
    });
  return readNodes(reader, node.toolkit, sources);
}

const isControl = ({ role, kind }: TreeNode): boolean => CONTROL_ROLES.includes(role) || kind === KIND.scrollBar;

const takesPressForParts = (node: TreeNode): boolean => isControl(node) || node.kind === KIND.listItem;

/** Chromium sends the changes to a page's tree every 150 ms. */
const HOVER_LAG_MS = 200;

/** A page's rows and cards often show their buttons only under the pointer. Its controls do not. */
export const hoverLagOf = (node: TreeNode): number | undefined =>
  liesIn(node, KIND.documentWeb) && !isControl(node) && !liesIn(node, KIND.comboBox) ? HOVER_LAG_MS : undefined;

/** The things in a node that take a press for themselves. */
function findOwnControls(layout: Layout, node: TreeNode): TreeNode[] {
  const { reader } = layout.scene;
  // A tab holds its page, except in GTK 4, where it holds its label and its close button.
  const isOpener = OPENERS.includes(node.kind) || (node.kind === KIND.pageTab && !layout.toolkit.anchor);
  if (COMPOSITE_ROLES.includes(node.role) || isOpener || node.childCount > MAX_PARTS || isFlatTable(reader, node))
    return [];
  const parts = readTree(reader, [node], { wanted: () => true, inViewOnly: true });
  const controls = parts
    .filter((part) => isControl(part) && !(node.role === 'textbox' && part.role === 'textbox'))
    .slice(0, MAX_PARTS);
  if (node.role !== 'button' || !reader.has(node.ref, STATE.expanded)) return controls;
  // An open expander's box holds its contents: its child, or in GTK 4 the second child of a box that it fills.
  const [inner, second] = parts.filter(({ parent }) => parent === node);
  const contents = layout.toolkit.anchor
    ? parts.filter(({ parent }) => parent === inner).slice(1)
    : [second ?? inner ?? []].flat();
  return [...controls, ...contents.filter(({ kind }) => kind !== KIND.label)];
}

function characterRects(layout: Layout, node: TreeNode, offsets: readonly number[]): Rect[] {
  const { reader } = layout.scene;
  const [own, box] = [layout.toolkit.anchor ? null : reader.one(node.ref, 'onScreen'), layout.boxOf(node)?.rect];
  if (!hasPlace(own) || !box) return [];
  const anchor = { own: { x: own[0], y: own[1] }, screen: topLeft(box), scale: widthOf(box) / own[2] };
  const extents = reader.callAll<Extents>(offsets.map((offset) => CALLS.characterExtents(node.ref, offset)));
  return extents.filter(hasPlace).map((each) => scaleExtents(anchor, each));
}

/** A spin button is one object with its arrows. All of it but the place of its text counts as arrows. */
function findArrows(layout: Layout, node: TreeNode, rect: Rect): Cover[] {
  const { reader } = layout.scene;
  const length = reader.one(node.ref, 'length');
  const characters = length
    ? characterRects(layout, node, [0, length - 1]).flatMap((each) => intersect(each, rect) ?? [])
    : [];
  const [width, height] = [widthOf(rect), heightOf(rect)];
  const guess = reader.has(node.ref, STATE.vertical)
    ? { ...rect, top: rect.top + Math.round(0.4 * height), bottom: rect.top + Math.round(0.6 * height) }
    : { ...rect, right: rect.left + Math.round(Math.max(width - 2.4 * height, width / 5)) };
  // A long text can run on beneath the arrows, so only its first character is sure.
  const text = characters.length > 0 && !intersect(characters[0]!, guess) ? characters[0]! : guess;
  return subtract(rect, text).map((part) => ({ rect: part, name: 'its own arrows' }));
}

/** The name of what a program finds at a point, unless a press on that reaches `node`. */
function judge(reader: Reader, node: TreeNode, found: Ref | null, anyPart: boolean): string | null {
  const top = topOf(node);
  const hit = found && (keyOf(found) === top.key ? top : readDescendants(reader, top, [found])[0]);
  if (!hit) return 'something that its program does not name';
  const lineage = [hit, ...ancestorsOf(hit)];
  const depth = lineage.findIndex(({ key }) => key === node.key);
  const control = lineage.slice(0, depth < 0 ? undefined : depth).find(isControl);
  if (depth >= 0) return control && !anyPart && !COMPOSITE_ROLES.includes(node.role) ? describeNode(control) : null;
  // Text and images pass a press on to what holds them, and a label passes it on to its field.
  const isHolder =
    hit.key === node.parent?.key || (isControl(hit) && ancestorsOf(node).some(({ key }) => key === hit.key));
  if (isHolder && !isControl(node) && hit.kind !== KIND.documentWeb) return null;
  const labels = reader.one(node.ref, 'relations')?.find(([type]) => type === RELATION.labelledBy)?.[1] ?? [];
  const isOwnLabel = ({ key, kind }: TreeNode): boolean =>
    kind === KIND.label && (key === node.parent?.key || labels.some((label) => keyOf(label) === key));
  if (!control && lineage.some(isOwnLabel)) return null;
  return describeNode(control?.name ? control : hit.name || !control ? hit : control);
}

function boxesOver(layout: Layout, node: TreeNode, found: Ref | null): Rect[] {
  const [hit] = found ? readDescendants(layout.scene.reader, topOf(node), [found]) : [];
  const lineage = hit ? [hit, ...ancestorsOf(hit)] : [];
  const shared = new Set(ancestorsOf(node).map(({ key }) => key));
  if (lineage.some(({ key }) => key === node.key)) return [];
  return lineage.filter(({ key }) => !shared.has(key)).flatMap((each) => layout.boxOf(each)?.rect ?? []);
}

/** Where a toolkit tells which parts of a node take a press. One that names none of them cannot tell after all. */
function probeOwnParts({ toolkit, scene }: Layout, node: TreeNode, rect: Rect): Omit<HitTest, 'covers'> {
  const takesPress = toolkit.takesPressAt?.(scene, node);
  const middle = takesPress
    ? Array.from({ length: PROBED_ROWS }, (_, i) => ({
        x: centreOf(rect).x,
        y: rect.top + Math.floor(((i + 0.5) * heightOf(rect)) / PROBED_ROWS),
      })).filter(takesPress)
    : [];
  if (middle.length === 0) return {};
  return {
    probe: (at) => (takesPress!(at) ? null : 'the space around its icon and label'),
    hints: () => [middle[middle.length >> 1]!, ...middle],
  };
}

export function hitTest(layout: Layout, node: TreeNode, anyPart: boolean): HitTest {
  const { scene, toolkit } = layout;
  const { reader } = scene;
  const rect = layout.boxOf(node)?.rect;
  const inMenu = layout.menuOf(node) !== undefined || (scene.anchor.isOnWayland && liesIn(node, ...OPENERS));
  if (!rect || (inMenu && !toolkit.anchor)) return { covers: [] };
  const covers = anyPart
    ? []
    : node.role === 'spinbutton'
      ? findArrows(layout, node, rect)
      : (toolkit.deadParts?.(scene, node, rect) ?? []);

  const objectAt = toolkit.objectAt?.(scene, node);
  if (objectAt) {
    const length = (): number => reader.one(node.ref, 'length') ?? 0;
    return {
      covers,
      probe: (at) => judge(reader, node, objectAt(at), anyPart),
      boxesOver: (at) => boxesOver(layout, node, objectAt(at)),
      hints: () =>
        length() > 0
          ? characterRects(
              layout,
              node,
              [1, length() - 2, length() >> 1].map((i) => clamp(i, 0, length() - 1)),
            ).map(centreOf)
          : // A check box's label can be nearly all a link.
            [{ x: rect.left + 2, y: centreOf(rect).y }].filter(() => CHECK_BOXES.includes(node.kind)),
    };
  }
  const grab = toolkit.findGrab?.(scene, node);
  const [popover] = grab ? readNodes(reader, node.toolkit, [{ ref: grab, parent: topOf(node) }]) : [];
  if (popover) return { covers: [{ rect, name: `an open popover, ${nameOfCover(reader, popover)},` }] };
  const inFront = coversOf(layout, findSiblingsInFront(layout, node), rect);
  const pick = toolkit.pick?.(scene, node);
  // The padding that is allowed for around a close button would leave nothing of a short tab.
  const picksParts = !!pick && node.kind === KIND.pageTab && !anyPart;
  const own = [...covers, ...coversOf(layout, anyPart || picksParts ? [] : findOwnControls(layout, node), rect)];
  if (!pick) return { covers: [...own, ...inFront], ...probeOwnParts(layout, node, rect) };
  function probe(at: Point): string | null {
    const found = pick!(at);
    // A container is what a program finds around a rounded corner, and in place of a part that passes its presses on.
    const holder = found && ancestorsOf(node).find(({ key }) => key === keyOf(found));
    const isKnown = found && !holder;
    // A button that has faded out keeps its states and its place.
    if (holder && node.role === 'button' && ![holder, ...ancestorsOf(holder)].some(takesPressForParts))
      return 'the background behind it';
    return isKnown
      ? judge(reader, node, found, !picksParts)
      : (inFront.find(({ rect }) => contains(rect, at))?.name ?? null);
  }
  return { covers: own, probe };
}
