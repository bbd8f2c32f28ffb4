import { MouseButton } from '../../contract.js';
import { rectToScreen, toScreen } from '../../desktop/frame.js';
import { reachablePart } from '../../engine/aim.js';
import type { Match } from '../../engine/resolve/selector.js';
import { isRefusal } from '../../errors.js';
import { centreOf, shift } from '../../geometry.js';
import { checkOptions, invalid } from '../../validate.js';
import type { RestoreOptions, TableClickOptions } from '../contract-calls.js';

import { plan } from '../input/channels.js';
import { intents } from '../input/intents.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import { LocatorWaits, type LocatorWaitOptions, type StillOptions } from './waits.js';
import type { SelectorSource } from './query.js';
import type { Region, AimTarget } from './region.js';
import { Search, type LocatorContext } from './search.js';

export interface LocatorOptions extends RestoreOptions {
  /** How long to wait for the target. Default 10,000. */
  timeoutMs?: number;
}

export type LocatorClickOptions = LocatorOptions & TableClickOptions;

/** A description of a target. An action waits until it has exactly one match, uncovered and still. */
export interface Locator {
  /** Clicks through the contract, and resolves to 1. */
  click(options?: LocatorClickOptions): Promise<number>;
  /** Moves the pointer to the target's middle. */
  hover(options?: WaitOptions): Promise<void>;
  /** Drags from its middle to that of another locator, in any window, and resolves to 1. */
  dragTo(destination: Locator, options?: LocatorOptions): Promise<number>;
  /** The matches now, in reading order. `timeoutMs` is the time for the search: it does not wait for a match to appear. */
  all(options?: WaitOptions): Promise<Match[]>;
  /** Resolves to the match once there is exactly one; or with `state: 'gone'`, to null once there is none. */
  waitFor(options?: WaitOptions & { state?: 'shown' }): Promise<Match>;
  waitFor(options: LocatorWaitOptions): Promise<Match | null>;
  /** Resolves to the match once its pixels have not changed for a while. */
  waitUntilStill(options?: StillOptions): Promise<Match>;
  /** What the one element that has this name or role holds: a field's content, or a label's text. */
  text(options?: WaitOptions): Promise<string>;
}

const LEFT_CLICK = { method: 'MouseClick', button: MouseButton.Left, clicks: 1 } as const;
/** Time for the destination's program to accept what is dragged, before it is let go. */
const DROP_PAUSE_MS = 50;

const sources = new WeakMap<Locator, SelectorSource>();

const OPTIONS = ['timeoutMs', 'restoreFocus', 'restoreCursor', 'signal'] as const;

export const readLocatorOptions = (options: LocatorOptions): LocatorOptions =>
  checkOptions('options', options, OPTIONS);

export function readClickOptions(options: LocatorClickOptions): LocatorClickOptions {
  const { button = MouseButton.Left, clicks = 1 } = checkOptions('options', options, ['button', 'clicks', ...OPTIONS]);
  return { ...options, button, clicks };
}

function startSearch(locating: LocatorContext, description: SelectorSource): Search {
  return new Search(locating, description, async (action, to) => {
    const view = await action.ask('readView', null);
    if (isRefusal(view)) return;
    const refusal = await action.play({
      ops: plan(action, locating.motion, view, intents.moveTo(to)),
      target: null,
      posted: null,
    });
    if (refusal?.code === 'INTERRUPTED') throw refusal;
  });
}

/** The region that a description stands for during one action. */
export function seekRegion(
  locating: LocatorContext,
  description: SelectorSource,
  timeoutMs: number | undefined,
): Region {
  const search = startSearch(locating, description);
  return {
    hwnd: description.hwnd,
    find: (action) => search.settle(action),
    retryPolicy: search.retryPolicy(checkWait({ timeoutMs }).timeoutMs),
  };
}

async function dragTo(
  locating: LocatorContext,
  source: SelectorSource,
  destination: SelectorSource,
  options: LocatorOptions,
): Promise<number> {
  const { timeoutMs, ...rest } = readLocatorOptions(options);
  const [from, to] = [source, destination].map((end) => seekRegion(locating, end, timeoutMs)) as [Region, Region];
  let end!: AimTarget;
  let selector = to;
  const region: Region = {
    ...from,
    async find(action) {
      const found = await (selector = to).find(action);
      if (isRefusal(found)) return found;
      end = found;
      return (selector = from).find(action);
    },
    retryPolicy: {
      ...from.retryPolicy!,
      explain: (action, refusal) => selector.retryPolicy!.explain!(action, refusal),
    },
  };

  return locating.calls.atRegion('locator.dragTo', region, LEFT_CLICK, rest, async (action, attempt) => {
    const { target, frame, pressIn, located } = attempt;
    const there = await action.ask('readView', end.hwnd);
    if (isRefusal(there)) return there;
    const part = reachablePart(there.frame!, end.rect, there.monitors);
    if (isRefusal(part)) return part;
    const [start, drop] = [toScreen(frame, centreOf(pressIn)), toScreen(there.frame!, centreOf(part))];
    const refusal = await action.ask('checkPoints', there.target!, part, [drop]);
    if (refusal) return refusal;

    const approach = plan(action, locating.motion, attempt, intents.moveTo(centreOf(pressIn)));
    const press = {
      type: 'button',
      button: MouseButton.Left,
      down: true,
      aim: pressIn,
      retreat: true,
      t: approach.at(-1)!.t,
    } as const;
    const missed = await action.play({ ops: [...approach, press], target, posted: null, located });
    if (missed) return missed;
    const way = [
      { type: 'moveTo', point: drop, instant: false, drag: true } as const,
      ...intents.wait(DROP_PAUSE_MS),
      ...intents.buttonUp(),
    ];
    const ops = plan(action, locating.motion, { cursor: start, monitors: there.monitors }, way);
    const dragged = shift(rectToScreen(frame, pressIn), { x: -start.x, y: -start.y });
    return action.play({ ops, target: null, posted: null, located: { ...end.located!, dragged } });
  });
}

export function createLocator(locating: LocatorContext, description: SelectorSource): Locator {
  const { calls, motion } = locating;
  const waits = new LocatorWaits(locating, description);
  const locator: Locator = {
    async click(options = {}) {
      const { timeoutMs, ...rest } = readClickOptions(options);
      return calls.click(seekRegion(locating, description, timeoutMs), rest);
    },
    async hover(options = {}) {
      const { timeoutMs, signal } = checkWait(options);
      await calls.atRegion(
        'locator.hover',
        seekRegion(locating, description, timeoutMs),
        { ...LEFT_CLICK, clicks: 0 },
        { signal },
        (action, attempt) => {
          const ops = plan(action, motion, attempt, intents.moveTo(centreOf(attempt.pressIn)));
          return action.play({ ops, target: attempt.target, posted: null, located: attempt.located });
        },
      );
    },
    async dragTo(destination, options = {}) {
      const other = sources.get(destination);
      if (!other) throw invalid('destination', destination, 'a locator');
      return dragTo(locating, description, other, options);
    },
    text: (options = {}) => waits.text(options),
    all: (options = {}) => waits.all(options),
    waitFor: ((options = {}) => waits.waitFor(options)) as Locator['waitFor'],
    waitUntilStill: (options = {}) => waits.waitUntilStill(options),
  };
  sources.set(locator, description);
  return locator;
}
