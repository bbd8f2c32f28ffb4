// What a driver sees of its element, once the program has handled the input so far.
import type { Hwnd } from '../../contract.js';
import { ancestorsOf, hasRole, infoOf, isInView, isWithin, need, unlessGone } from '../../desktop/ports/index.js';
import type { Desktop, Element, ElementNode, ElementTree } from '../../desktop/ports/index.js';
import type { Role } from '../../roles.js';
import { treeFor, type ElementSelector } from './element.js';
import { hasChanged, type PickedElement } from './evidence.js';
import { isItem, isPlainlyUnfocused, readFocus } from './focus.js';
import { findInAnyState } from './scopes.js';
import { searchContextOf, STILL_MS, type SearchRequest } from './search.js';
import { hasIndex, type SearchContext, type SelectorBase } from './selector.js';

/** How long a reading waits for a browser's processes to come to rest. */
export const IDLE_LIMIT_MS = 300;
/** Some changes come with no event, so a wait for events is still a poll. */
const EVENT_WAIT_MS = 50;
/** A program that never stops sending events is not read more often than this. */
const LEAST_PAUSE_MS = 5;

type List =
  'options' | 'listed' | 'items' | 'parts' | 'menuItems' | 'container' | 'siblings' | 'controls' | 'window' | 'dialog';

/** The parts of an observation that cost a search. Each is empty unless it is wanted. `hasFocus` is `focus` without `focused`. */
export type Wants = readonly ('focus' | 'hasFocus' | List)[];

export interface Observation {
  /** With its value. Null if it has gone. */
  readonly element: PickedElement | null;
  readonly hasFocus: boolean;
  /** What has the focus, with its value, if the element has not. */
  readonly focused: readonly Element[];
  /** Those inside the element, in view or not. */
  readonly options: readonly Element[];
  /** Those of the element's open list, wherever in the tree that lies. */
  readonly listed: readonly Element[];
  /** The options, cells or tree items inside the element that are not hidden. */
  readonly items: readonly Element[];
  /** The controls in view inside the element. */
  readonly parts: readonly Element[];
  /** The items of the menus inside the element, open or not. */
  readonly menuItems: readonly Element[];
  /** The element's parent, with its value. */
  readonly container: readonly Element[];
  /** The element and those of its role beside it. For a cell, its row and the other rows. */
  readonly siblings: readonly Element[];
  /** All in view that a menu can be made of. */
  readonly controls: readonly Element[];
  /** All that is in view. */
  readonly window: readonly Element[];
  /** All that is in view in the dialog in front, or else in the window if that is a dialog itself. */
  readonly dialog: readonly Element[];
  readonly isOpen: boolean;
  /** The window's popups that are no menus, front first. */
  readonly dialogs: readonly { readonly hwnd: Hwnd; readonly title: string }[];
  readonly popups: number;
  readonly hasOpenMenu: boolean;
}

/**
 * Reads an element of an earlier search. If its program has made it anew, or given it to another row, this reads what the
 * selector names now. The input may have changed the states and the order that the selector goes by, so those do not count.
 */
export function readBack(
  context: SearchContext,
  selector: SelectorBase,
  known: PickedElement | null,
): PickedElement | null {
  const tree = treeFor(context, selector);
  const now = known && tree.read(known);
  const same = now && { ...now, alias: now.alias ?? known.alias, evidence: known.evidence };
  if (same && same.bounds !== 'hidden' && (hasIndex(selector) || !hasChanged(tree, known.evidence))) return same;
  const { states, refinements } = selector as ElementSelector;
  const unordered = states.length > 0 && { nth: null, refinements: refinements?.filter((each) => !('index' in each)) };
  const matches = findInAnyState(context, { ...selector, ...unordered });
  if (!known) return matches[0] ?? null;
  if (same && matches.some(({ key }) => key === same.key)) return same;
  const alike = matches.filter(
    ({ role, name }) => role === known.role && (matches.length === 1 || name === known.name),
  );
  const match = alike.length === 1 ? alike[0] : undefined;
  const fresh = match && tree.read(match);
  return fresh ? { ...fresh, evidence: match.evidence } : same;
}

const isRow = ({ role }: ElementNode): boolean => role === 'row';
const MENU_ROLES: readonly Role[] = ['menuitem', 'button', 'checkbox', 'radio'];
const PART_ROLES: readonly Role[] = ['button', 'link', 'textbox'];
const isPart = (node: ElementNode): boolean => PART_ROLES.includes(node.role) && !ancestorsOf(node).some(isItem);

function readDialog(context: SearchContext, selector: SelectorBase, hwnd: Hwnd | undefined): Element[] {
  const scope = { hwnd: hwnd ?? selector.scope.hwnd, within: null };
  const read = (): Element[] => {
    const tree = treeFor({ ...context, tree: undefined }, { ...selector, scope });
    const isDialog =
      hwnd || tree.find({ wanted: ({ role }) => role === 'dialog', role: 'dialog', inViewOnly: true })[0];
    return isDialog ? tree.find({ wanted: () => true, inViewOnly: true, withValues: true }).filter(isInView) : [];
  };
  return unlessGone(read) ?? [];
}

export function observe(
  desktop: Desktop,
  request: SearchRequest,
  known: PickedElement | null,
  wants: Wants = [],
): Observation {
  const { selector } = request;
  const windows = need(desktop, 'windows');
  const root = windows.root(selector.scope.hwnd);
  windows.catchUp(root);
  desktop.sync?.waitUntilIdle(root, IDLE_LIMIT_MS);
  const context = searchContextOf(desktop, request);
  const element = selector.kind === 'element' ? readBack(context, selector, known) : null;
  const tree: Pick<ElementTree, 'find'> = { find: (query) => treeFor(context, selector).find(query) };
  const listIf = (part: Wants[number], list: (own: Element) => Element[]): Element[] =>
    element && wants.includes(part) ? list(element) : [];
  const popups = windows.popups(root);
  const dialogs = infoOf(
    windows,
    popups.filter((popup) => unlessGone(() => !windows.isMenu(popup))),
  );
  const seeksFocus = (own: Element): boolean =>
    wants.includes('focus') ||
    (wants.includes('hasFocus') && (popups.length > 0 || !isPlainlyUnfocused(context.tree!, own)));
  return {
    element,
    ...(element && seeksFocus(element) ? readFocus(desktop, context.tree!, element) : { hasFocus: false, focused: [] }),
    options: listIf('options', (own) =>
      tree.find({ wanted: ({ role }) => role === 'option', role: 'option', under: [own] }),
    ),
    listed: listIf('listed', (listOf) => {
      const options = { kind: 'element', role: 'option', name: null, id: null, states: [], nth: null };
      return findInAnyState(context, {
        ...options,
        scope: { ...selector.scope, within: null, parent: selector, listOf },
      });
    }),
    items: listIf('items', (own) =>
      tree.find({ wanted: isItem, under: [own] }).filter(({ bounds }) => bounds !== 'hidden'),
    ),
    parts: listIf('parts', (own) =>
      tree.find({ wanted: isPart, roles: PART_ROLES, under: [own], inViewOnly: true }).filter(isInView),
    ),
    container: listIf('container', ({ parent }) =>
      tree.find({ wanted: ({ key }) => key === parent?.key, inViewOnly: true, withValues: true }),
    ),
    siblings: listIf('siblings', (own) => {
      const { role, parent } = (own.role === 'cell' && ancestorsOf<ElementNode>(own).find(isRow)) || own;
      // The arrow keys lead through a tree's items at every depth.
      const top = role === 'treeitem' && ancestorsOf<ElementNode>(own).find((each) => each.role === 'tree');
      const isBeside = (each: ElementNode): boolean =>
        top ? isWithin(each, [top.key]) : each.parent?.key === parent?.key;
      return tree.find({ wanted: (each) => each.role === role && isBeside(each), role });
    }),
    menuItems: listIf('menuItems', (own) =>
      tree.find({ wanted: (each) => hasRole(each, 'menuitem'), role: 'menuitem', under: [own] }),
    ),
    controls: wants.includes('controls')
      ? tree
          .find({ wanted: ({ role }) => MENU_ROLES.includes(role), roles: MENU_ROLES, inViewOnly: true })
          .filter(isInView)
      : [],
    window: wants.includes('window')
      ? tree.find({ wanted: () => true, inViewOnly: true, withValues: true }).filter(isInView)
      : [],
    isOpen: windows.state(root) !== 'hidden',
    dialogs,
    dialog: wants.includes('dialog') ? readDialog(context, selector, dialogs[0]?.hwnd) : [],
    popups: popups.length,
    hasOpenMenu: popups.some((popup) => unlessGone(() => windows.isMenu(popup))),
  };
}

/** The pause between two observations. An event of the program ends it early. */
export function waitForChange({ elements, clock }: Desktop, hwnd: Hwnd): void {
  const startMs = clock.now();
  const hasEvents = elements?.waitForChange?.(hwnd, EVENT_WAIT_MS) !== undefined;
  clock.sleepUntil(startMs + (hasEvents ? LEAST_PAUSE_MS : STILL_MS));
}

/** The window that gets an element's keys. A menu or a list leaves the keyboard to its owner. */
export function keyboardWindowOf(desktop: Desktop, hwnd: Hwnd, fallback: Hwnd): Hwnd {
  const windows = need(desktop, 'windows');
  return (unlessGone(() => windows.isMenu(hwnd)) ?? true) ? (windows.foreground() ?? fallback) : hwnd;
}
