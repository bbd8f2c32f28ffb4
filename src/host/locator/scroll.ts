import { isDeepStrictEqual } from 'node:util';
import { MouseButton } from '../../contract.js';
import type { Element } from '../../desktop/ports/index.js';
import type { ContractCall } from '../../engine/aim.js';
import type { Acquisition } from '../../engine/resolve/acquire.js';
import { onlyMatch, type Candidate } from '../../engine/resolve/resolve.js';
import { severalOutOfView } from '../../engine/resolve/resolvers.js';
import type { ListPage, ScrollPlan, ScrollState } from '../../engine/resolve/scroll.js';
import type { TargetOptions } from '../../engine/resolve/selector.js';
import type { TabStep } from '../../engine/resolve/tab-bar.js';
import { isRefusal, MousewrightError, orThrow, toMousewrightError, type Refusal } from '../../errors.js';
import { samePoint } from '../../geometry.js';
import { performIntents } from '../input/channels.js';
import { intents } from '../input/intents.js';
import type { Steps } from './steps.js';
import { Wheel } from './wheel.js';

/** Each turn closes most of the distance, so after the time limit this many more are granted. */
const GRANTED_TURNS = 12;
/** A page of a list overlaps the one before by the rest. */
const PAGE_SHARE = 0.9;
/** No notch moves less. A smaller measure would ask for a flood of notches. */
const LEAST_NOTCH_PX = 4;
const ROUNDING_PX = 2;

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
      await wheel.turn(before.wheel!, 'y', direction * pagePx, pxPerNotch, 'at most');
      const now = await wheel.settle(before.places, read, (each) => each?.places);
      if (await isFound()) return true;
      if (!now || isDeepStrictEqual(now.places, before.places)) break;
      // A row's place is twice its middle.
      const moves = [...before.places]
        .map(([name, place]) => Math.abs((now.places.get(name) ?? place) - place) / 2)
        .filter((px) => px > 0)
        .sort((a, b) => a - b);
      // The median ignores a row that the list keeps aside, and that jumps as it leaves the view.
      pxPerNotch ??= Math.max(LEAST_NOTCH_PX, moves[Math.floor((moves.length - 1) / 2)] ?? before.viewportPx);
      page = before.wheel!.clearPx === Infinity ? { ...now, wheel: before.wheel } : await read(direction);
    }
  }
  return false;
}

const placeOf = (state: ScrollState): unknown =>
  state.is === 'out of view'
    ? [state.key, state.axis, state.positionPx]
    : state.is === 'beyond arrows'
      ? state.progress
      : state.is;

/** Whether the content has moved by `movePx` since `plan` was made. */
function hasMovedBy(movePx: number, plan: ScrollPlan, now: ScrollState): boolean {
  const nowPx = now.is === 'in view' ? now.centre?.[plan.axis] : now.is === 'out of view' ? now.positionPx : null;
  return typeof nowPx === 'number' && Math.abs(plan.positionPx! - nowPx - movePx) <= ROUNDING_PX;
}

/** Takes one step after another along a tab bar, for as long as each has an effect. */
async function stepToTab(steps: Steps, first: TabStep, read: () => Promise<ScrollState>): Promise<ScrollState['is']> {
  const { action, subject } = steps;
  const wheel = new Wheel(action, subject.context.motion);
  let state: ScrollState = first;
  while (state.is === 'beyond arrows' && !action.isOverdue) {
    const { hwnd, input, progress }: TabStep = state;
    const step = typeof input === 'string' ? intents.press(input) : intents.click(MouseButton.Left, { at: input });
    orThrow(await performIntents(action, subject.context.motion, hwnd, step));
    // Like a turn of the wheel, a step is not the action's own press.
    action.nextStep({ countsAsPress: false });
    state = await wheel.settle(progress, read, placeOf);
    if (placeOf(state) === progress) return 'stuck';
  }
  return state.is;
}

/** Tells what has become of the element. Where the distance of a notch is not known, the first turn measures it. */
async function scrollTo(steps: Steps, element: Element): Promise<ScrollState['is']> {
  const { action, search, subject } = steps;
  const wheel = new Wheel(action, subject.context.motion);
  const read = async (withWheel: boolean = false): Promise<ScrollState> =>
    action.query('planScroll', await search.request(action), element, withWheel);
  const rates = new Map<string, number>();
  let state = await read(true);
  if (state.is === 'beyond arrows') return stepToTab(steps, state, read);
  for (
    let lateTurns = 0;
    state.is === 'out of view' && lateTurns < GRANTED_TURNS && !action.isOverdue;
    lateTurns += Number(steps.leftMs === 0)
  ) {
    const plan: ScrollPlan = state;
    const { key, axis, distancePx, positionPx, pane, wheel: point } = plan;
    if (distancePx === null) {
      // A distance that was known can be lost in a reading that is made while the content still moves.
      const isPlaced = (now: ScrollState): boolean =>
        now.is === 'in view' || (rates.size > 0 && now.is === 'out of view' && now.distancePx !== null);
      if (!pane || !(await sweep(steps, pane, 'viewport', async () => isPlaced((state = await read())))))
        return 'stuck';
      if (state.is === 'out of view') state = await read(true);
      continue;
    }
    if (!point) return 'stuck';
    const rate = rates.get(key + axis) ?? point.notchPx;
    const notches = await wheel.turn(point, axis, distancePx, rate);
    const isFinal = (now: ScrollState): boolean =>
      !!point.notchPx && hasMovedBy(Math.sign(distancePx) * notches * point.notchPx, plan, now);
    state = await wheel.settle(placeOf(plan), read, placeOf, isFinal);
    if (state.is !== 'out of view') return state.is === 'in view' ? state.is : 'changed';
    const isSamePane = state.key === key && state.axis === axis && state.positionPx !== null;
    const movedPx = Math.sign(distancePx) * (positionPx! - state.positionPx!);
    if (isSamePane && movedPx === 0 && point.inLine && !samePoint(point.inLine, point.at)) {
      state = { ...state, wheel: { ...point, at: point.inLine } };
      continue;
    }
    // A list that gives its objects to other rows can move one back.
    if (isSamePane && movedPx <= 0) return movedPx === 0 ? 'stuck' : 'changed';
    // A turn that has run into the pane's end measures too little.
    if (isSamePane) rates.set(key + axis, Math.max(rates.get(key + axis) ?? LEAST_NOTCH_PX, movedPx / notches));
    const goesOn =
      isSamePane && point.clearPx === Infinity && Math.sign(state.distancePx ?? 0) === Math.sign(distancePx);
    state = goesOn ? { ...state, wheel: point } : await read(true);
  }
  return state.is;
}

/** Scrolls to an element, and tells whether it may have come into view. If not, the search knows why. */
async function tryScrollTo(steps: Steps, element: Element): Promise<boolean | Refusal> {
  steps.hasScrolled = true;
  const outcome = await scrollTo(steps, element).catch(toMousewrightError);
  steps.search.cannotScroll = outcome === 'stuck';
  return isRefusal(outcome) ? outcome : outcome === 'in view' || outcome === 'changed';
}

/** If the only match is out of view, this scrolls to it. Tells whether it did. */
async function scrollIfNeeded(steps: Steps): Promise<boolean | Refusal> {
  const { action, search } = steps;
  const { selector } = await search.request(action);
  search.cannotScroll = false;
  if (selector.kind !== 'element' || selector.nth !== null) return false;
  const { matches, outOfView = [] } = await search.resolve(action, { outOfView: true });
  if (matches.length > 0 || outOfView.length === 0) return matches.length > 0;
  return outOfView.length > 1 ? severalOutOfView(selector, outOfView.length) : tryScrollTo(steps, outOfView[0]!);
}

/** Scrolls a page whose only match lies beneath a fixed header or footer, or a tab bar whose arrows cover it. One action tries that once. */
async function scrollClear(steps: Steps): Promise<boolean | Refusal> {
  const { action, search } = steps;
  const request = await search.request(action);
  if (steps.hasScrolled || request.selector.kind !== 'element') return false;
  const match = onlyMatch(request.selector, await search.resolve(action));
  if (isRefusal(match) || match.obstacle) return false;
  const state = await action.query('planScroll', request, match.element!, false);
  return (state.is === 'out of view' || state.is === 'beyond arrows') && tryScrollTo(steps, match.element!);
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
  const scrolled = await (first.code === 'NOT_FOUND' ? scrollIfNeeded : scrollClear)(steps).catch(toMousewrightError);
  // The first refusal tells more than a search for a way to scroll that the time limit has cut off.
  if (isRefusal(scrolled) && scrolled.code === 'TIMEOUT') return first;
  orThrow(steps.action.failure);
  if (scrolled === true) steps.action.keepPlace();
  return isRefusal(scrolled) ? scrolled : scrolled ? acquire() : first;
}

/** Searches the list that the locator is scoped to, for a row that does not exist until it shows. */
export async function searchList(steps: Steps): Promise<boolean> {
  const { action, search, subject } = steps;
  const { parent } = (await search.request(action)).selector.scope;
  if (parent?.kind !== 'element') return false;
  const outer = steps.for({ hwnd: subject.source.hwnd, load: async () => parent });
  const acquired = await acquireInView(outer, null, { force: true });
  // A combo box can lie beneath its own list. Each turn of the wheel checks its own point.
  const isCovered = isRefusal(acquired) && acquired.code === 'TARGET_COVERED';
  const list = isCovered
    ? onlyMatch(parent, await outer.search.resolve(action))
    : isRefusal(acquired)
      ? acquired
      : acquired.located.match;
  if (isRefusal(list) || (isCovered && !list.element!.traits?.virtualizesOptions)) return false;
  return sweep(steps, list.element!, 'extent', async () => {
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
    if (scrolled === false && search.cannotScroll) throw await search.retryPolicy.explain!(action, first);
    if (scrolled === false && !hasSearchedList && (await search.request(action)).selector.scope.parent) {
      scrolled = (await searchList(steps)) && (await scrollIfNeeded(steps));
      // A row that was found can be lost again on the way to it.
      hasSearchedList = scrolled === false;
      // The whole list has been searched, so waiting would add nothing.
      if (scrolled === false && action.progress.trail.length > 0)
        throw await search.retryPolicy.explain!(action, first);
    }
    return isRefusal(scrolled) ? scrolled : matchInView();
  });
}
