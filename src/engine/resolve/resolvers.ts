import { formatHwnd } from '../../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { formatRect } from '../../geometry.js';
import { show } from '../../validate.js';
import * as kinds from './kinds.js';
import type { Filter, LocatedTarget, Match, Resolver, SelectorBase } from './selector.js';

type SelectorOf<R> = R extends Resolver<infer S> ? S : never;
export type Selector = SelectorOf<(typeof kinds)[keyof typeof kinds]>;

export const RESOLVERS = kinds as unknown as Readonly<Record<string, Resolver<SelectorBase>>>;
export const resolverOf = ({ kind }: SelectorBase): Resolver<SelectorBase> => RESOLVERS[kind]!;
export function describeSelector(selector: SelectorBase): string {
  const { scope, neighbours = [], refinements = [] } = selector;
  const describeFilter = ({ has, hasText }: Filter): string[] =>
    [
      has ? `that holds ${describeSelector(has)}` : [],
      hasText === undefined ? [] : `with the text ${show(hasText)}`,
    ].flat();
  return [
    resolverOf(selector).describe(selector),
    ...neighbours.map(({ side, of }) => `${side === 'below' ? side : 'right of'} ${describeSelector(of)}`),
    ...refinements.flatMap((each) => ('index' in each ? `at index ${each.index}` : describeFilter(each))),
    ...(scope.parent ? [`in ${describeSelector(scope.parent)}`] : []),
  ].join(' ');
}
export const goesByPixels = (selector: SelectorBase): boolean => resolverOf(selector).mayBeHovered !== undefined;

export const targetChanged = ({ selector, match }: Pick<LocatedTarget, 'selector' | 'match'>): Refusal =>
  new MousewrightError(
    'NOT_FOUND',
    `Window ${formatHwnd(match.hwnd)} no longer shows ${describeSelector(selector)} at ${formatRect(match.rect)}.`,
  );

export const severalOutOfView = (selector: SelectorBase, count: number): Refusal =>
  new MousewrightError(
    'AMBIGUOUS',
    `Window ${formatHwnd(selector.scope.hwnd)} has ${describeSelector(selector)} ${count} times, all scrolled out of view. Choose one with nth() or filter().`,
  );

const MAX_NAMED = 8;

/** The one match that a selector means, or why there is none. */
export function choose<T extends Match>(selector: SelectorBase, matches: readonly T[]): T | Refusal {
  const { scope, nth } = selector;
  const match = matches[nth ?? 0];
  if (match && (nth !== null || matches.length === 1)) return match;
  const [where, what] = [`Window ${formatHwnd(scope.hwnd)}`, describeSelector(selector)];
  if (matches.length === 0) return new MousewrightError('NOT_FOUND', `${where} does not show ${what}.`);
  const places = matches
    .slice(0, MAX_NAMED)
    .map(({ hwnd, rect }) => formatRect(rect) + (hwnd === scope.hwnd ? '' : ` in popup ${formatHwnd(hwnd)}`));
  const shows = `${where} shows ${what} ${matches.length} time(s): ${places.join(', ')}${matches.length > MAX_NAMED ? ', and more' : ''}.`;
  return match
    ? new MousewrightError('AMBIGUOUS', `${shows} Choose one with nth or within.`)
    : new MousewrightError('NOT_FOUND', `${shows} There is no nth ${nth}: it counts from 0.`);
}
