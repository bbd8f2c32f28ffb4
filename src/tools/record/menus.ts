// The clicks from opening a menu to choosing its item, as one call of `chooseMenuItem`.
import { MouseButton } from '../../contract.js';
import { ancestorsOf, hasRole, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { tidy } from '../../engine/resolve/names.js';
import { checkMenuItem } from './checks.js';
import type { Run } from './edits.js';
import { findAgain, isPlainPress, settled, type Gesture } from './gestures.js';
import { plainSteps } from './plain-steps.js';
import type { RecordedStep } from './steps.js';

const opensMenu = (element: Element): boolean =>
  hasRole(element, 'menu') || !!element.traits?.opensMenu || element.states.expanded !== undefined;

/** The item that a click has fired, after the items that lead to it. Empty if the click has done anything else. */
function itemsFiredBy(gesture: Gesture, following: Gesture | undefined): ElementNode[] {
  const [{ element, selector } = { selector: null }] = gesture.targets;
  const after = settled(gesture) ?? gesture.next;
  if (element?.role !== 'menuitem' || selector?.kind !== 'names' || opensMenu(element)) return [];
  // A check item needs its old state confirmed while its menu is open.
  if (checkMenuItem(gesture).length > 0 || (!following && findAgain(after, element))) return [];
  return [element, ...ancestorsOf<ElementNode>(element)].filter(({ role }) => role === 'menuitem').reverse();
}

/** Only a script that launches its program has an app, whose `chooseMenuItem` begins in the menu bar. */
export function menuRun(gestures: readonly Gesture[], { hasApp }: { hasApp: boolean }): Run | null {
  const first = gestures[0]!;
  const [{ element, selector } = { selector: null }] = first.targets;
  if (first.type !== 'click' || first.inMenu || first.held || first.clicks > 1 || !element || !selector) return null;
  const end = gestures.findIndex((each, i) => i > 0 && !each.inMenu);
  const walk = gestures.slice(1, end < 0 ? undefined : end);
  if (
    walk.length === 0 ||
    !walk.every((each) => each.type === 'scroll' || (each.type === 'click' && isPlainPress(each)))
  )
    return null;
  const items = walk.at(-1)!.type === 'click' ? itemsFiredBy(walk.at(-1)!, gestures[walk.length + 1]) : [];
  const path = items.map(({ name }) => tidy(name));
  if (path.length === 0 || path.includes('')) return null;
  // The path has to begin in the first menu, and no other click may have had an effect of its own.
  const isKnown =
    items[0]!.key === element.key || !!findAgain(first.next, items[0]!) || !!findAgain(settled(first), items[0]!);
  const onlyOpens = ({ type, targets: [target] }: Gesture): boolean =>
    type === 'scroll' ||
    items.some(({ key }) => key === target?.element?.key) ||
    (!!target?.element && opensMenu(target.element));
  // An opener that was clicked too soon to be read has no element, and there are as many of those as the path has room for.
  const unread = walk.filter((each) => !onlyOpens(each));
  const submenus = items.slice(0, -1).filter(({ key }) => key !== element.key).length;
  if (!isKnown || unread.length > submenus || unread.some(({ targets }) => targets[0]?.element)) return null;

  const runOf = (step: RecordedStep): Run => ({ count: walk.length + 1, steps: [step] });
  if (first.button === MouseButton.Right) {
    // The call would click in the middle, and with the left button on what may have a menu of its own.
    const [click] = plainSteps(first);
    const fits =
      click?.type === 'click' && !click.position && !hasRole(element, 'button') && element.role !== 'menuitem';
    return fits ? runOf({ type: 'menu', opener: selector, path }) : null;
  }
  if (!isPlainPress(first)) return null;
  const isInBar = ancestorsOf(items[0]!).some(({ role }) => role === 'menubar');
  if (isInBar && hasApp) return runOf({ type: 'menu', path });
  const isOwn = items[0]!.key === element.key;
  const isMenuButton = hasRole(element, 'button') && (opensMenu(element) || hasRole(element, 'switch'));
  return (isOwn ? opensMenu(element) : !isInBar && isMenuButton)
    ? runOf({ type: 'menu', opener: selector, path: path.slice(isOwn ? 1 : 0) })
    : null;
}
