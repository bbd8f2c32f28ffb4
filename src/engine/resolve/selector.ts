import type { Hwnd, Rect } from '../../contract.js';
import { formatHwnd, type Element } from '../../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import type { Image } from '../../formats/pictures/image.js';
import { formatRect, formatSize } from '../../geometry.js';
import type { Role } from '../../roles.js';
import { show } from '../../validate.js';

/** Where a locator's target is. `hwnd` is the window that was named, or the popup of it that shows the target. */
export interface Match {
  readonly hwnd: Hwnd;
  /** In that window's client coordinates. */
  readonly rect: Rect;
}

export interface ResolvedMatch extends Match {
  readonly screen: Rect;
  readonly element?: Element;
}

export interface Naming {
  readonly name: string | RegExp | null;
  readonly role: Role | null;
}

/** A locator's query, checked, as data that can cross to the engine. */
export type Selector = {
  readonly hwnd: Hwnd;
  readonly within: Rect | null;
  readonly nth: number | null;
  readonly tolerance: number;
  /** How long a program may stay silent, or a picture search may go on. */
  readonly limitMs: number;
  /** Set where every match is wanted, and not just the only one. */
  readonly listsAll?: boolean;
} & ({ readonly picture: Image } | { readonly rect: Rect; readonly color: number | null } | Naming);

/** A target that has been seen, which playback looks at again on its way there. */
export interface LocatedTarget {
  readonly selector: Selector;
  readonly match: ResolvedMatch;
  /** For a drag's destination: the screen rect that what is dragged may hide, while the pointer is at (0, 0). */
  readonly dragged?: Rect;
}

export const formatColor = (color: number): string => `#${color.toString(16).padStart(6, '0')}`;

export function describeSelector(selector: Selector): string {
  if ('role' in selector)
    return `the ${selector.role ?? 'element'}${selector.name === null ? '' : ` ${show(selector.name)}`}`;
  if ('picture' in selector) return `the ${formatSize(selector.picture)} picture`;
  return `${selector.color === null ? 'the region' : `the colour ${formatColor(selector.color)} at`} ${formatRect(selector.rect)}`;
}

const MAX_NAMED = 8;

/** The one match that a query means, or why there is none. */
export function choose<T extends Match>(selector: Selector, matches: readonly T[]): T | Refusal {
  const { hwnd, nth } = selector;
  const match = matches[nth ?? 0];
  if (match && (nth !== null || matches.length === 1)) return match;
  const where = `Window ${formatHwnd(hwnd)}`;
  if (matches.length === 0)
    return new MousewrightError('NOT_FOUND', `${where} does not show ${describeSelector(selector)}.`);
  const places = matches
    .slice(0, MAX_NAMED)
    .map((each) => formatRect(each.rect) + (each.hwnd === hwnd ? '' : ` in popup ${formatHwnd(each.hwnd)}`));
  const shows = `${where} shows ${describeSelector(selector)} ${matches.length} time(s): ${places.join(', ')}${matches.length > MAX_NAMED ? ', and more' : ''}.`;
  return match
    ? new MousewrightError('AMBIGUOUS', `${shows} Choose one with nth or within.`)
    : new MousewrightError('NOT_FOUND', `${shows} There is no nth ${nth}: it counts from 0.`);
}

export const isByName = (located: LocatedTarget | undefined): located is LocatedTarget & { selector: Naming } =>
  !!located && 'role' in located.selector;

export const changed = ({ selector, match }: LocatedTarget): Refusal =>
  new MousewrightError(
    'NOT_FOUND',
    `Window ${formatHwnd(match.hwnd)} no longer shows ${describeSelector(selector)} at ${formatRect(match.rect)}.`,
  );
