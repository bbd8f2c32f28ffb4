// A driver works one kind of widget. It is pure: it yields gestures as data, and gets back what is seen after each.
import type { Point } from '../../contract.js';
import type { KeyCombo } from '../../desktop/key-names.js';
import type { Element } from '../../desktop/ports/index.js';
import type { ContractCall } from '../../engine/aim.js';
import type { Observation, Wants } from '../../engine/resolve/observe.js';
import type { TargetOptions } from '../../engine/resolve/selector.js';
import { isRefusal, MousewrightError, type Refusal } from '../../errors.js';
import { intents, type Intent } from '../input/intents.js';
import type { SelectorSource } from './query.js';

export interface PointerInput {
  /** `press` is a call of the contract, which the plugin plays. */
  readonly type: 'press' | 'hover' | 'drag';
  /** Default: one left click. */
  readonly call?: ContractCall;
  readonly aim?: TargetOptions;
  /** A key that is held for the press. */
  readonly modifier?: KeyCombo;
  readonly destination?: SelectorSource;
  /** Counts from the top left of the destination's match. */
  readonly dropAt?: Point;
  /** What to observe between the aim and the press, given the element that is about to be pressed. */
  readonly wantsBefore?: (element: Element) => Wants | null;
}

export type Input =
  | PointerInput
  /** Waits for the one element, in view or not. `purpose` completes "to …" in an error. */
  | { readonly type: 'find'; readonly purpose: string }
  /** Observes until `until` holds or the call's time is up, and lets other actions go ahead meanwhile. */
  | { readonly type: 'wait'; readonly until: (seen: Seen) => boolean }
  /** Scrolls to the element. `raise` also gives its window the keyboard. */
  | { readonly type: 'reveal' | 'raise' }
  /** The same for a match that may not exist until its list has been searched. */
  | { readonly type: 'scroll' }
  /** Turns the wheel through the list around the element, for a row that does not exist until it shows. */
  | { readonly type: 'search' }
  /** Scrolls the pane around the element by a page: down for 1, and up for -1. */
  | { readonly type: 'page'; readonly direction: number }
  /** Keys for the element are sent only while it has the focus. */
  | { readonly type: 'keys'; readonly intents: readonly Intent[] | 'select all'; readonly to: 'element' | 'window' };

export interface Gesture {
  readonly on: SelectorSource;
  readonly input?: Input;
  /** Without `wants` or `until`, nothing is observed. */
  readonly wants?: Wants;
  /** The effect to wait for. The driver gets the last observation, with the effect or without. */
  readonly until?: (seen: Seen) => boolean;
  /** For an effect that may rightly stay away. `call` is all the time that is left. Default: the call's time for an effect. */
  readonly limitMs?: number | 'call';
  /** Set for one of many gestures on a way, which the call's time limit may cut short. */
  readonly timesOut?: boolean;
}

export type Seen = Observation & { readonly before?: Observation };
export type Driver<Result = void> = Generator<Gesture, Result, Seen>;

export const noEffect = (message: string): Refusal => new MousewrightError('NO_EFFECT', message);
export const unsupported = (message: string): Refusal => new MousewrightError('UNSUPPORTED', message);
export const wrongTarget = (message: string): Refusal => new MousewrightError('INVALID_ARGUMENT', message);

export const keys = (combos: readonly KeyCombo[], to: 'element' | 'window' = 'element'): Input => ({
  type: 'keys',
  intents: combos.flatMap((combo) => intents.press(combo)),
  to,
});

export const typing = (text: string, to: 'element' | 'window' = 'element'): Input =>
  text === '' ? keys(['Backspace'], to) : { type: 'keys', intents: intents.type(text), to };

const LINE_FEED = [true, false].map((down): Intent => ({ type: 'char', codePoint: 0x0a, down, isLiteral: true }));

/** Types at the field's own pace, and makes its line breaks in the way that it takes. */
export function typingInto({ traits }: Element, text: string): Input {
  if (text === '') return keys(['Backspace']);
  const lines = traits?.takesLineFeed ? text.split(/\r\n?|\n/) : [text];
  const typed = lines.map((line) => intents.type(line, { delayMs: traits?.typingDelayMs }));
  return { type: 'keys', intents: typed.flatMap((line, i) => (i > 0 ? [...LINE_FEED, ...line] : line)), to: 'element' };
}

/** The keys that select all of a field's text depend on the desktop. */
export const selectAll = (to: 'element' | 'window' = 'element'): Input => ({ type: 'keys', intents: 'select all', to });

export function* find(on: SelectorSource, purpose: string): Driver<Element> {
  return (yield { on, input: { type: 'find', purpose } }).element!;
}

/** Gives the element once it passes `test`, or as it is at the limit. Null if it has gone. */
export function* waitFor(
  on: SelectorSource,
  test: (now: Element) => boolean,
  limitMs?: number,
): Driver<Element | null> {
  return (yield { on, until: ({ element }) => !!element && test(element), limitMs }).element;
}

/** Runs `cleanUp` if `driver` fails. It may give a sentence about what it could not undo. Its own failure does not hide the first one. */
export function* onFailure(driver: Driver, cleanUp: Driver<string | void>): Driver {
  try {
    yield* driver;
  } catch (error) {
    let left: string | void = undefined;
    try {
      left = yield* cleanUp;
    } catch (other) {
      if (!isRefusal(other)) throw other;
    }
    throw left && isRefusal(error) ? new MousewrightError(error.code, `${error.message} ${left}`) : error;
  }
}
