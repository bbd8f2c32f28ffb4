import type { Match } from '../../engine/resolve/selector.js';
import { invalid } from '../../validate.js';
import type { WaitOptions } from '../windows/windows.js';
import { click, type LocatorClickOptions, type LocatorOptions } from './click.js';
import { dragTo } from './drag.js';
import { hover } from './hover.js';
import type { SelectorSource } from './query.js';
import type { LocatorContext } from './search.js';
import { all, text, waitForState, waitUntilStill, type LocatorWaitOptions, type StillOptions } from './waits.js';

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

const sources = new WeakMap<Locator, SelectorSource>();

export function createLocator(context: LocatorContext, source: SelectorSource): Locator {
  const locator: Locator = {
    click: (options = {}) => click(context, source, options),
    hover: (options = {}) => hover(context, source, options),
    async dragTo(destination, options = {}) {
      const other = sources.get(destination);
      if (!other) throw invalid('destination', destination, 'a locator');
      return dragTo(context, [source, other], options);
    },
    text: (options = {}) => text(context, source, options),
    all: (options = {}) => all(context, source, options),
    waitFor: ((options = {}) => waitForState(context, source, options)) as Locator['waitFor'],
    waitUntilStill: (options = {}) => waitUntilStill(context, source, options),
  };
  sources.set(locator, source);
  return locator;
}
