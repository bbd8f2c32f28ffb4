// A snapshot as elements, without those that the classic controls and menus already give.
import type { Hwnd, Rect } from '../../../contract.js';
import { intersect } from '../../../geometry.js';
import { rectToClient } from '../../frame.js';
import type { Element, ElementNode } from '../../ports/index.js';
import { clientOnScreen, describeControl, parentsOf } from '../elements/controls.js';
import { user32 } from '../libs/index.js';
import { readFrame } from '../windows/frame.js';
import { findDisabled } from '../windows/windows.js';
import { CONTROL_TYPE } from './constants.js';
import { boxOf, identify, statesOf, unknownStatesIn, valueOf } from './describe.js';
import type { Snapshot } from './protocol.js';

/** The children of these lie outside them. */
const OPENERS = [CONTROL_TYPE.ComboBox, CONTROL_TYPE.MenuItem, CONTROL_TYPE.TabItem, CONTROL_TYPE.TreeItem];

/** The way back to an element: the window that has its provider, and its key there. */
export interface UiaHandle {
  readonly provider: Hwnd;
  readonly key: string;
}

export interface UiaNode {
  readonly element: Element;
  readonly snapshot: Snapshot;
  readonly outer: UiaNode | null;
  /** The screen rect that its ancestors leave of it, and the one that it leaves to its children. */
  readonly shown: Rect | null;
  readonly viewport: Rect | null;
  /** False for a window, and for what a classic control stands for. */
  readonly isListed: boolean;
}

/** WinForms draws its check boxes itself, so they look like buttons, and names a field after the label before it in tab order. */
function isBetterThan(own: Omit<ElementNode, 'key' | 'parent'>, classic: ElementNode): boolean {
  if (classic.role === 'generic') return classic.name === '';
  const differs = own.role !== classic.role || own.name !== classic.name;
  return differs && own.role !== 'generic' && (classic.role === 'button' || classic.role === 'textbox');
}

/** The nodes of `root`, the snapshot of the window `provider` in `top`, in the tree's order. */
export function nodesOf(root: Snapshot, provider: Hwnd, top: Hwnd, limitMs: number): UiaNode[] {
  const [frame, isEnabled] = [readFrame(top), findDisabled(provider) === null];
  const holders = parentsOf(provider, top);
  const area = holders.reduce<Rect | null>(
    (rest, each) => rest && intersect(rest, clientOnScreen(each)),
    clientOnScreen(provider),
  );
  const above = holders.reduceRight<ElementNode | null>((parent, each) => describeControl(each, parent, limitMs), null);
  const nodes: UiaNode[] = [];
  const unknownStatesOf = unknownStatesIn(root);

  function visit(snapshot: Snapshot, outer: UiaNode | null, inClassic: boolean): void {
    const type = snapshot.ControlType;
    const native = outer ? (snapshot.NativeWindowHandle ?? 0) >>> 0 : provider;
    const isFrame =
      type === CONTROL_TYPE.TitleBar ||
      (type === CONTROL_TYPE.MenuBar && outer?.snapshot === root && user32.GetMenu(provider));
    // A popup is read as a window of its own.
    if (isFrame || (native && native !== top && !user32.IsChild(top, native))) return;
    const own = identify(snapshot);
    const classic = native && native !== top ? describeControl(native, null, limitMs) : null;
    const isClassic = classic ? !isBetterThan(own, classic) : !native && inClassic;
    const [box, clip] = [boxOf(snapshot), outer ? outer.viewport : area];
    const shown = box && clip && !snapshot.IsOffscreen ? intersect(box, clip) : null;
    const isOutside = box !== null && !(clip && intersect(box, clip));
    const states = statesOf(snapshot, own.role);
    const element: Element = {
      ...own,
      // The classic control's role and name keep matching.
      ...(classic && {
        otherRoles: [...own.otherRoles!, ...(classic.role === 'generic' ? [] : [classic.role])],
        alias: classic.name || undefined,
      }),
      ...valueOf(snapshot, own.role),
      key: native ? String(native) : `uia ${snapshot.key}`,
      parent: outer?.element ?? above,
      hwnd: top,
      id: snapshot.AutomationId || undefined,
      traits: { secondary: !classic, takesTab: states.multiline, takesPress: type === CONTROL_TYPE.ScrollBar },
      bounds: shown ? rectToClient(frame, shown) : isOutside ? 'scrolled out of view' : 'hidden',
      states: { ...states, enabled: isEnabled && states.enabled },
      unknown: unknownStatesOf(own.role),
      handle: { provider, key: snapshot.key } satisfies UiaHandle,
    };
    const viewport = box && outer && !OPENERS.includes(type ?? 0) ? clip && intersect(box, clip) : clip;
    const node = { element, snapshot, outer, shown, viewport, isListed: native !== top && !isClassic };
    nodes.push(node);
    for (const child of snapshot.children) visit(child, node, isClassic);
  }

  visit(root, null, false);
  return nodes;
}

/** The node, then those around it. */
export function lineageOf(node: UiaNode | null): UiaNode[] {
  const lineage: UiaNode[] = [];
  for (let each = node; each; each = each.outer) lineage.push(each);
  return lineage;
}
