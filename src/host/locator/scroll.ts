import { isDeepStrictEqual } from 'node:util';
import type { Element } from '../../desktop/ports/index.js';
import type { ContractCall } from '../../engine/aim.js';
import type { Acquisition } from '../../engine/resolve/acquire.js';
import { onlyMatch, type Candidate } from '../../engine/resolve/resolve.js';
import { severalOutOfView } from '../../engine/resolve/resolvers.js';
import type { ListPage, ScrollPlan } from '../../engine/resolve/scroll.js';
import type { TargetOptions } from '../../engine/resolve/selector.js';
import { isRefusal, MousewrightError, toMousewrightError, type Refusal } from '../../errors.js';
import type { Steps } from './steps.js';
import { Wheel } from './wheel.js';

/** Each turn closes most of the distance, so after the time limit this many more are granted. */
const GRANTED_TURNS = 12;
/** A page of a list overlaps the one before by the rest. */
const PAGE_SHARE = 0.8;
/** No notch moves less. A smaller measure would ask for a flood of notches. */
const LEAST_NOTCH_PX = 4;

/**
 * Turns the wheel through a pane, page by page: down to its end, and then up to its start. With `reach: 'extent'`, a page
 * is all the rows that exist at one time, and not just those in view.
 */
async function sweep(
  steps: Steps,
  list: Element,
  reach: 'viewport' | 'extent',
  isFound: () => Promise<boolean>,
): Promise<boolean> {
  const { action, search, subject } = steps;
  const wheel = new Wheel(action, subject.context.motion);
  const read = async (direction: number | null = null): Promise<ListPage | null> =>
    action.query('readListPage', await search.request(action), list, direction);
  let pxPerNotch: number | undefined;
  for (const direction of [1, -1]) {
    for (let page = await read(direction); page?.wheel;) {
      if (steps.leftMs === 0)
        throw new MousewrightError('TIMEOUT', `The list has not been searched to its end in time. Raise timeoutMs.`);
      const before: ListPage = page;
      const pagePx = PAGE_SHARE * Math.max(before.viewportPx, reach === 'extent' ? before.extentPx : 0);
      await wheel.turn(before.wheel!, 'y', direction * pagePx, pxPerNotch);
      const now = await wheel.settle(before.places, read, (each) => each?.places);
      if (await isFound()) return true;
      if (!now || isDeepStrictEqual(now.places, before.places)) break;
      // A row's place is twice its middle.
      const moves = [...before.places].flatMap(([name, place]) =>
        now.places.has(name) ? Math.abs(now.places.get(name)! - place) / 2 : [],
      );
      pxPerNotch ??= moves.length > 0 ? Math.max(LEAST_NOTCH_PX, ...moves) : before.viewportPx;
      page = before.wheel!.clearPx === Infinity ? { ...now, wheel: before.wheel } : await read(direction);
    }
  }
  return false;
}

/** Tells whether the element may have come into view. The distance of a notch is not known, so the first turn measures it. */
async function scrollTo(steps: Steps, element: Element): Promise<boolean> {
  const { action, search, subject } = steps;
  const wheel = new Wheel(action, subject.context.motion);
  type Reading = ScrollPlan | 'in view' | null;
  const read = async (withWheel: boolean = false): Promise<Reading> =>
    action.query('planScroll', await search.request(action), element, withWheel);
  const placeOf = (reading: Reading): unknown =>
    reading === 'in view' ? reading : reading && [reading.key, reading.axis, reading.positionPx];
  const rates = new Map<string, number>();
  let plan = await read(true);
  for (
    let lateTurns = 0;
    plan && plan !== 'in view' && lateTurns < GRANTED_TURNS && !action.isOverdue;
    lateTurns += Number(steps.leftMs === 0)
  ) {
    const { key, axis, distancePx, positionPx, pane, wheel: point }: ScrollPlan = plan;
    if (distancePx === null) return !!pane && sweep(steps, pane, 'viewport', async () => (await read()) === 'in view');
    if (!point) return false;
    const notches = await wheel.turn(point, axis, distancePx, rates.get(key + axis));
    plan = await wheel.settle(placeOf(plan), read, placeOf);
    // A list can give the objects of a row that was out of view to another row, so the next search decides.
    if (!plan || plan === 'in view') return true;
    const isSamePane = plan.key === key && plan.axis === axis && plan.positionPx !== null;
    const movedPx = Math.sign(distancePx) * (positionPx! - plan.positionPx!);
    if (isSamePane && movedPx <= 0) return false;
    // A turn that has run into the pane's end measures too little.
    if (isSamePane) rates.set(key + axis, Math.max(rates.get(key + axis) ?? LEAST_NOTCH_PX, movedPx / notches));
    const goesOn =
      isSamePane && point.clearPx === Infinity && Math.sign(plan.distancePx ?? 0) === Math.sign(distancePx);
    plan = goesOn ? { ...plan, wheel: point } : await read(true);
  }
  return plan === 'in view';
}

/** If the only match is out of view, this scrolls to it. Tells whether it did. */
async function scrollIfNeeded(steps: Steps): Promise<boolean | Refusal> {
  const { action, search } = steps;
  const { selector } = await search.request(action);
  if (selector.kind !== 'element' || selector.nth !== null) return false;
  const { matches, outOfView = [] } = await search.resolve(action, { outOfView: true });
  if (matches.length > 0 || outOfView.length === 0) return matches.length > 0;
  if (outOfView.length > 1) return severalOutOfView(selector, outOfView.length);
  steps.hasScrolled = true;
  return scrollTo(steps, outOfView[0]!).catch(toMousewrightError);
}

/** Scrolls a page whose only match lies beneath a fixed header or footer. One action tries that once. */
async function scrollClear(steps: Steps): Promise<boolean | Refusal> {
  const { action, search } = steps;
  const request = await search.request(action);
  if (steps.hasScrolled || request.selector.kind !== 'element') return false;
  const match = onlyMatch(request.selector, await search.resolve(action));
  if (isRefusal(match) || match.obstacle) return false;
  const plan = await action.query('planScroll', request, match.element!, false);
  if (!plan || plan === 'in view') return false;
  steps.hasScrolled = true;
  return scrollTo(steps, match.element!).catch(toMousewrightError);
}

/** Acquires the target, after scrolling to it if need be. */
export async function acquireInView(
  steps: Steps,
  call: ContractCall | null,
  press?: TargetOptions,
): Promise<Acquisition | Refusal> {
  const acquire = (): Promise<Acquisition | Refusal> => steps.search.acquire(steps.action, call, press);
  const first = await acquire();
  if (!isRefusal(first) || !['NOT_FOUND', 'TARGET_COVERED'].includes(first.code)) return first;
  const scrolled = await (first.code === 'NOT_FOUND' ? scrollIfNeeded : scrollClear)(steps);
  if (scrolled === true) steps.action.keepPlace();
  return isRefusal(scrolled) ? scrolled : scrolled ? acquire() : first;
}

/** Searches the list that the locator is scoped to, for a row that does not exist until it shows. */
export async function searchList(steps: Steps): Promise<boolean> {
  const { action, search, subject } = steps;
  const { parent } = (await search.request(action)).selector.scope;
  if (parent?.kind !== 'element') return false;
  const outer = steps.for({ hwnd: subject.source.hwnd, load: async () => parent });
  const list = await acquireInView(outer, null, { force: true });
  if (isRefusal(list)) return false;
  return sweep(steps, list.located.match.element!, 'extent', async () => {
    const { matches, outOfView = [] } = await search.resolve(action, { outOfView: true });
    return matches.length + outOfView.length > 0;
  });
}

export async function scrollIntoView(steps: Steps): Promise<void> {
  const { action, search } = steps;
  let hasSearchedList = false;
  const matchInView = async (): Promise<Candidate | Refusal> =>
    onlyMatch((await search.request(action)).selector, await search.resolve(action));
  await steps.attempt(async () => {
    const first = await matchInView();
    if (!isRefusal(first) || first.code !== 'NOT_FOUND') return first;
    let scrolled = await scrollIfNeeded(steps);
    if (scrolled === false && !hasSearchedList && (await search.request(action)).selector.scope.parent) {
      hasSearchedList = true;
      scrolled = (await searchList(steps)) && (await scrollIfNeeded(steps));
      // The whole list has been searched, so waiting would add nothing.
      if (scrolled === false && action.progress.trail.length > 0)
        throw await search.retryPolicy.explain!(action, first);
    }
    return isRefusal(scrolled) ? scrolled : matchInView();
  });
}
