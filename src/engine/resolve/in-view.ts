// All that a window or an element shows, for a snapshot.
import { infoOf, isControl, isInView, isWithin, need, unlessGone } from '../../desktop/ports/index.js';
import type { Desktop, Element } from '../../desktop/ports/index.js';
import { orThrow } from '../../errors.js';
import { FIELD_ROLES, type Role } from '../../roles.js';
import { checkShown } from '../checks.js';
import { treeFor, type ElementSelector } from './element.js';
import { hasChanged } from './evidence.js';
import { withLabels } from './labels.js';
import { FIT, fitOf } from './names.js';
import { searchContextOf, type SearchRequest } from './search.js';

const WITH_NUMBER: readonly Role[] = ['progressbar', 'slider'];

export interface InView {
  /** In the tree's order, with their values. Those that are out of view only tell that their container goes on. */
  readonly elements: readonly Element[];
  /** Why some elements may be missing. */
  readonly gap: string | null;
  /** The titles of the window's dialogs that tell no elements. */
  readonly unreadDialogs: readonly string[];
}

const whyEmpty = ({ elements }: Desktop, found: readonly Element[]): string | null =>
  found.some(({ parent }) => parent) || found.some(isControl)
    ? null
    : `The window tells of nothing inside it. ${elements?.adviceIfEmpty ?? ''}`.trimEnd();

/** Reads `root` and what lies in it, or without one, the selector's window and its popups. */
export function readInView(desktop: Desktop, request: SearchRequest, root: Element | null): InView {
  const { selector } = request;
  const windows = need(desktop, 'windows');
  const window = { hwnd: selector.scope.hwnd, root: windows.root(selector.scope.hwnd) };
  orThrow(checkShown(windows, window));
  windows.catchUp(window.root);
  const tree = treeFor({ ...searchContextOf(desktop, request), listsAll: true }, selector);
  const found = tree.find({
    wanted: () => true,
    under: root ? [root] : undefined,
    inclusive: true,
    inViewOnly: true,
    withValues: true,
    skipsEmptyCells: root?.role !== 'row',
  });
  const hasContent = ({ role, states }: Element): boolean =>
    FIELD_ROLES.includes(role) || WITH_NUMBER.includes(role) || !!states.editable;
  const read = found.map((each) => (isInView(each) && hasContent(each) && tree.read(each)) || each);
  const ends = (tree.findEnds?.(found) ?? []).filter(
    (each) => each.bounds === 'scrolled out of view' && (!root || isWithin(each, [root.key])),
  );
  const silent = root
    ? []
    : windows
        .popups(window.root)
        .filter((popup) => unlessGone(() => !windows.isMenu(popup)) && !found.some(({ hwnd }) => hwnd === popup));
  return {
    elements: [...withLabels(read), ...ends],
    gap: tree.whyIncomplete?.()?.message ?? (root ? null : whyEmpty(desktop, found)),
    unreadDialogs: infoOf(windows, silent).flatMap(({ title }) => title || []),
  };
}

/** Whether an element of an earlier reading is still there, in view or not, and is what its selector names. */
export function isStillMatch(desktop: Desktop, request: SearchRequest, element: Element): boolean {
  const selector = request.selector as ElementSelector;
  const tree = treeFor(searchContextOf(desktop, request), selector);
  if (hasChanged(tree, selector.unchanged)) return false;
  const now = selector.key === undefined ? element : tree.refresh(element);
  return !!now && now.bounds !== 'hidden' && fitOf(selector, now) > FIT.none;
}
