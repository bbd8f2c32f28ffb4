// Whether keys would reach an element.
import type { Hwnd } from '../../contract.js';
import { clientArea, rectToScreen } from '../../desktop/frame.js';
import { hasRole, isWithin, need, unlessGone } from '../../desktop/ports/index.js';
import type { Desktop, Element, ElementNode, ElementTree } from '../../desktop/ports/index.js';
import { grow, intersect } from '../../geometry.js';
import { CONTROL_ROLES, FIELD_ROLES } from '../../roles.js';
import { placeOf } from '../raise.js';
import { matchOf } from './element.js';

/** A list of suggestions lies at most this far from its field. */
const LIST_GAP_PX = 10;

export const isItem = (element: ElementNode): boolean =>
  (['cell', 'option', 'treeitem'] as const).some((role) => hasRole(element, role));

/** A list of suggestions hangs at its field's upper or lower edge, or at the caret in an editor. */
function isListOf(desktop: Desktop, field: Element, popup: Hwnd): boolean {
  const own = FIELD_ROLES.includes(field.role) && matchOf(desktop, field)?.screen;
  if (!own) return false;
  const { frame } = placeOf(desktop, popup);
  const list = rectToScreen(frame, clientArea(frame));
  const gapPx = Math.min(Math.abs(list.top - own.bottom), Math.abs(list.bottom - own.top));
  const mayOverlap = field.role === 'combobox' || !!field.states.multiline;
  return !!intersect(grow(own, LIST_GAP_PX), list) && (mayOverlap || gapPx <= LIST_GAP_PX);
}

/** Whether keys would reach an element now, and if not, what has the focus. With `hasHadKeys`, any open list counts as the element's suggestions. */
export function readFocus(
  desktop: Desktop,
  tree: ElementTree,
  element: Element,
  { hasHadKeys = false } = {},
): { hasFocus: boolean; focused: Element[] } {
  if (element.states.focused && !isItem(element)) return { hasFocus: true, focused: [] };
  const find = (inViewOnly: boolean): Element[] =>
    tree.find({ wanted: () => true, inViewOnly }).filter(({ states, bounds }) => states.focused && bounds !== 'hidden');
  const inView = find(true);
  const focused = element.states.focused || inView.some((each) => !isItem(each)) ? inView : find(false);
  // A combo box or a list may give the focus to a part of itself, and a field to its list of suggestions.
  const isOwnList = (hwnd: Hwnd): boolean =>
    need(desktop, 'windows').isMenu(hwnd) && (hasHadKeys || isListOf(desktop, element, hwnd));
  const isOwn = (each: Element): boolean =>
    (isWithin(each, [element.key, ...(element.controls ?? [])]) &&
      !(each.role === 'treeitem' && element.role === 'treeitem')) ||
    (each.hwnd !== element.hwnd && isItem(each) && !!unlessGone(() => isOwnList(each.hwnd)));
  // Some lists call their current item focused wherever the keys go.
  const isRival = (each: Element): boolean =>
    CONTROL_ROLES.includes(each.role) && !isItem(each) && !isOwn(each) && !isWithin(element, [each.key]);
  const hasFocus = (element.states.focused || focused.some(isOwn)) && !focused.some(isRival);
  return { hasFocus, focused: focused.map((each) => (each.states.editable && tree.read(each)) || each) };
}

/** Whether a field lacks the focus, as far as that shows without a search of its window. That window has no popup. */
export const isPlainlyUnfocused = (tree: ElementTree, element: Element): boolean =>
  FIELD_ROLES.includes(element.role) &&
  !element.states.focused &&
  !element.controls?.length &&
  !tree.find({ wanted: () => true, under: [element] }).some(({ states }) => states.focused);
