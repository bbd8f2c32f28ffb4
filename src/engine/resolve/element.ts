import type { Rect } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import { rectToScreen } from '../../desktop/frame.js';
import { inputBlocked, need, unlessGone, type Desktop, type Element, type Named } from '../../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { sameRect, subtract } from '../../geometry.js';
import type { Role } from '../../roles.js';
import { nearestNames, show } from '../../validate.js';
import {
  changed,
  describeSelector,
  type LocatedTarget,
  type Naming,
  type ResolvedMatch,
  type Selector,
} from './selector.js';

type ByName = Selector & Naming;

const NEAREST = 5;
const HIGHLIGHT_LIMIT_MS = 250;

const tidy = (name: string): string => name.trim().replace(/\s+/g, ' ');

export const isInView = (element: Element): element is Element & { place: Rect } => typeof element.place !== 'string';

export function fits(selector: Pick<Naming, 'name' | 'role'>, { role, name }: Named): boolean {
  if (selector.role !== null && selector.role !== role) return false;
  if (typeof selector.name === 'string') return tidy(selector.name).toLowerCase() === tidy(name).toLowerCase();
  // Unlike `test`, this keeps no state in a global pattern.
  return selector.name === null || tidy(name).search(selector.name) >= 0;
}

/** The elements in view that a query means. A control's own label or text is no rival for it. */
export function findElements(desktop: Desktop, selector: ByName): (Element & { place: Rect })[] {
  const windows = need(desktop, 'windows');
  const within = selector.within && rectToScreen(windows.frame(selector.hwnd), selector.within);
  const shown = need(desktop, 'elements')
    .find(selector.hwnd, (element) => fits(selector, element), selector.limitMs)
    .filter(isInView)
    .filter(
      ({ hwnd, place }) =>
        !within || unlessGone(() => subtract(rectToScreen(windows.frame(hwnd), place), within).length === 0),
    );
  const controls = new Set(shown.flatMap(({ role, name }) => (role === 'generic' ? [] : tidy(name))));
  return shown.filter(({ role, name }) => role !== 'generic' || !controls.has(tidy(name)));
}

export const disabled = ({ role, name }: Named): Refusal =>
  inputBlocked(`the ${role} ${show(name)} is disabled. Wait until its program enables it, or close its dialog`);

/** Why a target is no longer what and where it was. Only that element is asked, which is quick in any tree. */
export function checkElement(
  desktop: Desktop,
  { selector, match }: LocatedTarget & { selector: ByName },
): Refusal | null {
  const now = need(desktop, 'elements').refresh(selector.hwnd, match.element!, selector.limitMs);
  const inPlace = now?.hwnd === match.hwnd && typeof now.place !== 'string' && sameRect(now.place, match.rect);
  if (!inPlace || !fits(selector, now)) return changed({ selector, match });
  return now.enabled ? null : disabled(now);
}

/** Why an item whose menu the desktop cannot see is not known to be under the pointer. */
export function checkHighlighted(
  desktop: Desktop,
  { selector, match }: LocatedTarget & { selector: ByName },
): Refusal | null {
  const element = match.element!;
  const lit = (): boolean =>
    !!need(desktop, 'elements').refresh(selector.hwnd, element, selector.limitMs)?.adrift?.highlighted;
  if (!element.adrift || waitFor(desktop.clock, HIGHLIGHT_LIMIT_MS, lit)) return null;
  return inputBlocked(
    `the ${element.role} ${show(element.name)} is not where its program says. Choose it with the arrow keys`,
  );
}

export function explainName(desktop: Desktop, selector: ByName): string {
  const roles = new Map<string, Set<Role>>();
  function note(element: Named): boolean {
    const name = tidy(element.name);
    if (name) roles.set(name, (roles.get(name) ?? new Set<Role>()).add(element.role));
    return fits(selector, element);
  }
  const places = need(desktop, 'elements')
    .find(selector.hwnd, note, selector.limitMs)
    .map(({ place }) => place);
  if (places.includes('scrolled out of view')) return 'It is scrolled out of view. Scroll to it first.';
  if (places.some((place) => place !== 'hidden'))
    return selector.within ? 'It does not lie within the area that was named.' : '';
  if (places.length > 0) return 'It is hidden. If it is in a menu, a list or a tab, open that first.';
  const nearest = nearestNames(
    typeof selector.name === 'string' ? selector.name : (selector.name?.source ?? ''),
    roles.keys(),
    NEAREST,
  );
  if (nearest.length === 0) return 'Nothing in it has a name. Locate by picture.';
  return `The nearest names are ${nearest.map((name) => `${show(name)} (${[...roles.get(name)!].join(', ')})`).join(', ')}.`;
}

/** What a match's element holds, once its program has handled the input so far. */
export function readElement(desktop: Desktop, selector: ByName, match: ResolvedMatch): string | Refusal {
  const windows = need(desktop, 'windows');
  if (match.element!.secret)
    return new MousewrightError(
      'INVALID_ARGUMENT',
      `The match of ${describeSelector(selector)} is a password field, which is not read.`,
    );
  windows.catchUp(windows.root(selector.hwnd));
  return need(desktop, 'elements').text(match.element!, selector.limitMs) ?? changed({ selector, match });
}
