import type { Rect } from '../../contract.js';
import { centreOf, contains, intersect, rectAt } from '../../geometry.js';
import { clientArea, rectToClient } from '../frame.js';
import { ancestorsOf, type Element } from '../ports/index.js';
import { KIND, STATE, type Ask, type Extents } from './accessible.js';
import { toScreenRect, type Anchor, type Pane } from './anchors.js';
import { isInComboBox, keyOf, type TreeNode } from './tree.js';
import { placeInMenu } from './wayland.js';

/** GTK puts what is not mapped at the least integer. */
const NOWHERE = -(2 ** 30);
/** The children of these kinds are drawn outside their parent. */
const OPENERS = [KIND.menu, KIND.menuItem, KIND.popupMenu, KIND.comboBox];

interface Measure {
  readonly states: number;
  readonly onScreen: Extents | null;
  readonly inWindow: Extents | null;
  /** GTK keeps the size of what is scrolled away, but gives it no position. */
  readonly sized: boolean;
  readonly shape: ReturnType<typeof toScreenRect> | null;
}

/** The ancestors that can cut an object off. A tab's extents are only those of its label. */
function containersOf(node: TreeNode): TreeNode[] {
  const ancestors = ancestorsOf(node).filter(({ kind, parent }) => kind !== KIND.pageTab && parent !== null);
  const end = ancestors.findIndex(({ kind }) => OPENERS.includes(kind));
  return end < 0 ? ancestors : ancestors.slice(0, end);
}

function partInView(node: TreeNode, rect: Rect, showing: boolean, measureOf: (node: TreeNode) => Measure): Rect | null {
  const containers = containersOf(node);
  const page = containers.findIndex(({ kind }) => kind === KIND.documentWeb);
  return containers.reduce<Rect | null>((part, container, i) => {
    const limit = measureOf(container).shape?.rect;
    // In a web page, an element can show outside its parent.
    return !part || !limit ? part : (intersect(part, limit) ?? (i < page && showing ? part : null));
  }, rect);
}

/** Finds where the nodes are, and in what state. */
export function placeNodes(
  ask: Ask,
  nodes: readonly TreeNode[],
  anchors: ReadonlyMap<string, Anchor>,
  panes: readonly Pane[],
): Element[] {
  const anchorOf = (node: TreeNode): Anchor => (node.parent ? anchorOf(node.parent) : anchors.get(keyOf(node.ref))!);
  function shapeOf(node: TreeNode, onScreen: Extents, inWindow: Extents): Measure['shape'] {
    const anchor = anchorOf(node);
    const [x, y, width, height] = onScreen;
    const unscaled = anchor.unscaledPages && [node, ...ancestorsOf(node)].some(({ kind }) => kind === KIND.documentWeb);
    return unscaled
      ? { rect: rectAt({ x, y }, { width, height }), pane: undefined }
      : toScreenRect(anchor, panes, onScreen, inWindow);
  }
  const isInUnlistedPopup = (node: TreeNode): boolean =>
    anchorOf(node).waylandToolkit !== undefined &&
    (node.role === 'menuitem' || node.role === 'option') &&
    ancestorsOf(node).some(({ kind }) => OPENERS.includes(kind));
  const asked = [
    ...new Set(
      nodes.flatMap((node) => [node, ...containersOf(node), ...(isInUnlistedPopup(node) ? ancestorsOf(node) : [])]),
    ),
  ];
  const measures = new Map(
    ask(
      asked.map(({ ref }) => ref),
      'states',
      'onScreen',
      'inWindow',
    ).map(({ states, onScreen, inWindow }, i): [TreeNode, Measure] => {
      const real = onScreen && inWindow && onScreen[0] > NOWHERE && onScreen[2] > 0 && onScreen[3] > 0;
      return [
        asked[i]!,
        {
          states: states?.[0] ?? 0,
          onScreen,
          inWindow,
          sized: !!onScreen && onScreen[2] > 1 && onScreen[3] > 1,
          shape: real ? shapeOf(asked[i]!, onScreen, inWindow) : null,
        },
      ];
    }),
  );

  function locate(
    node: TreeNode,
    { states, shape, onScreen, inWindow }: Measure,
  ): Pick<Element, 'hwnd' | 'bounds' | 'inUnlistedPopup'> {
    const home = anchorOf(node).pane;
    const hidden = { hwnd: home.hwnd, bounds: 'hidden' } as const;
    const containers = containersOf(node);
    // Qt has the items of a closed list on show, in a list that has no extents.
    const inPage = containers.some(({ kind }) => kind === KIND.documentWeb);
    if (!inPage && containers.some((each) => !measures.get(each)!.shape && !measures.get(each)!.sized)) return hidden;
    const scrolls = containers.some((each) => each.kind === KIND.scrollPane && measures.get(each)!.shape);
    if (!shape) return scrolls && states & STATE.visible ? { ...hidden, bounds: 'scrolled out of view' } : hidden;
    if (isInUnlistedPopup(node)) {
      const bar = ancestorsOf(node).find(({ kind }) => kind === KIND.menuBar);
      const place = placeInMenu(anchorOf(node), onScreen!, inWindow!, bar ? measures.get(bar)!.onScreen : null);
      return states & STATE.showing ? { ...hidden, bounds: place, inUnlistedPopup: true } : hidden;
    }
    const isItem = node.role === 'menuitem' || node.role === 'option';
    const own = shape.pane !== home && shape.pane?.isMenu ? shape.pane : undefined;
    const opened = isItem && ancestorsOf(node).some(({ kind }) => OPENERS.includes(kind));
    const menu =
      own ??
      (opened ? panes.find(({ isMenu, bounds }) => isMenu && contains(bounds, centreOf(shape.rect))) : undefined);
    if (!menu && node.role === 'option' && isInComboBox(node))
      return panes.some(({ isMenu }) => isMenu) && states & STATE.showing
        ? { ...hidden, bounds: 'scrolled out of view' }
        : hidden;
    const { hwnd, frame } = menu ?? home;
    const showing = (states & STATE.showing) !== 0;
    const part = partInView(node, shape.rect, showing, (each) => measures.get(each)!);
    const place = part && intersect(rectToClient(frame, part), clientArea(frame));
    if (!place) return opened && !showing ? hidden : { hwnd, bounds: 'scrolled out of view' };
    return showing ? { hwnd, bounds: place } : hidden;
  }

  return nodes.map((node) => {
    const { key, parent, role, name, kind } = node;
    const measure = measures.get(node)!;
    const enabled = (measure.states & (STATE.enabled | STATE.sensitive)) !== 0;
    const states = { enabled, focused: (measure.states & STATE.focused) !== 0, password: kind === KIND.passwordText };
    return { key, parent, role, name, ...locate(node, measure), states, handle: node };
  });
}
