// A snapshot as elements, without those that the classic controls and menus already give.
import type { Hwnd } from '../../../contract.js';
import { rectToClient, type Frame } from '../../frame.js';
import type { Element, ElementNode } from '../../ports/index.js';
import { adapterOf } from './adapters/index.js';
import { identify, unknownStatesIn } from './describe.js';
import { hasType, type Item } from './item.js';
import { Layout, type Place } from './layout.js';
import type { NativeWindows } from './native.js';
import type { Snapshot } from './protocol.js';

/** A window that has a provider, and the top-level window that holds it or is it. */
export interface Source {
  readonly provider: Hwnd;
  readonly top: Hwnd;
}

/** The way back to an element: its provider, and its key there. */
export interface UiaHandle extends Source {
  readonly key: string;
}

export interface UiaNode extends Item {
  readonly element: Element;
  readonly outer: UiaNode | null;
  readonly place: Place;
  /** False for a window, and for what a classic control stands for. */
  readonly isListed: boolean;
}

/** WinForms draws its check boxes itself, so they look like buttons, and names a field after the label before it in tab order. */
function isBetterThan(own: Omit<ElementNode, 'key' | 'parent'>, classic: ElementNode): boolean {
  if (classic.role === 'generic') return classic.name === '';
  const differs = own.role !== classic.role || own.name !== classic.name;
  return differs && own.role !== 'generic' && (classic.role === 'button' || classic.role === 'textbox');
}

/** The classic control's role and name keep matching, and its style tells more of a field than the provider does. */
function withClassic(element: Element, classic: ElementNode, native: NativeWindows): Element {
  const isField = element.role === 'textbox' && classic.role === 'textbox';
  const field = isField ? native.placeControl(Number(classic.key), element.hwnd) : null;
  return {
    ...element,
    otherRoles: [...element.otherRoles!, ...(classic.role === 'generic' ? [] : [classic.role])],
    alias: classic.name || element.alias,
    states: { ...element.states, ...(field && { multiline: field.states.multiline }) },
    traits: { ...element.traits, ...field?.traits, secondary: false },
  };
}

/** The nodes of `root`, which is the snapshot of a provider's window, in the tree's order. */
export function nodesOf(root: Snapshot, { provider, top }: Source, searched: Hwnd, native: NativeWindows): UiaNode[] {
  const { windows } = native;
  const [above, isEnabled] = [native.holderOf(provider, top), windows.isEnabled(provider)];
  const layout = new Layout(windows, searched, { hwnd: top, area: native.areaOf(provider, top) });
  const frames = new Map<Hwnd, Frame>();
  const frameOf = (hwnd: Hwnd): Frame => frames.get(hwnd) ?? frames.set(hwnd, windows.frame(hwnd)).get(hwnd)!;
  const unknownStatesOf = unknownStatesIn(root);
  const nodes: UiaNode[] = [];

  function visit(snapshot: Snapshot, outer: UiaNode | null, inClassic: boolean): void {
    const item = { snapshot, outer };
    const isMenuBar = hasType(item, 'MenuBar') && outer?.snapshot === root && native.hasMenuBar(provider);
    if (isMenuBar || hasType(item, 'TitleBar')) return;
    const [adapter, own] = [adapterOf(item), identify(item)];
    const window = outer ? (snapshot.NativeWindowHandle ?? 0) >>> 0 : provider;
    const classic = window && window !== top ? native.describeControl(window) : null;
    // A cell's editor is a window of the grid, so only the provider tells its cell.
    const isEditor = !!outer?.element.traits?.opensEditor;
    const isClassic = classic ? !isEditor && !isBetterThan(own, classic) : !window && inClassic;
    const place = layout.placeOf(item, outer?.place ?? null);
    const states = adapter.statesOf(item, own.role);
    const plain: Element = {
      ...own,
      ...adapter.valueOf(item, own.role),
      key: window ? String(window) : `uia ${snapshot.key}`,
      parent: outer?.element ?? above,
      hwnd: place.hwnd,
      id: snapshot.AutomationId || undefined,
      traits: { ...adapter.traitsOf(item, own.role, states), secondary: true },
      bounds: typeof place.shown === 'string' ? place.shown : rectToClient(frameOf(place.hwnd), place.shown),
      ...(own.role === 'heading' && { level: adapter.levelOf(item) }),
      position: adapter.positionOf(item, own.role),
      states: { ...states, enabled: isEnabled && states.enabled },
      unknown: unknownStatesOf(own.role),
      handle: { provider, top, key: snapshot.key } satisfies UiaHandle,
    };
    const element = classic && !isClassic ? withClassic(plain, classic, native) : plain;
    const isListed = window !== top && !isClassic && !adapter.isLeftOut(item);
    const node = { snapshot, outer, element, place, isListed };
    nodes.push(node);
    for (const child of snapshot.children) visit(child, node, isClassic);
  }

  visit(root, null, false);
  return nodes;
}
