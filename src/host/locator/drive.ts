// The one loop that runs a driver: it takes a gesture, acts under the guards, lets the program settle, and observes.
import { isRefusal, MousewrightError, orThrow, toMousewrightError, type Refusal } from '../../errors.js';
import type { Observation } from '../../engine/resolve/observe.js';
import { performIntents } from '../input/channels.js';
import { intents } from '../input/intents.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import type { Driver, Gesture, Input, Seen } from './gesture.js';
import { usePointer } from './pointer.js';
import type { SelectorSource } from './query.js';
import { acquireInView, scrollIntoView, searchList } from './scroll.js';
import { scrollPage } from './scroll-page.js';
import type { Subject } from './search.js';
import { Steps } from './steps.js';

const WAIT_REST_MS = 100;
const NOTHING = {
  hasFocus: false,
  focused: [],
  options: [],
  listed: [],
  items: [],
  parts: [],
  container: [],
  menuItems: [],
  controls: [],
  dialog: [],
  dialogs: [],
  isOpen: true,
  siblings: [],
  window: [],
  popups: 0,
  hasOpenMenu: false,
};

/** Gives what was observed just before a press, if the input asks for that. */
async function act(
  steps: Steps,
  input: Exclude<Input, { type: 'wait' }>,
  isLastTry: boolean,
): Promise<Observation | void> {
  const { action, search, subject } = steps;
  const keyboardWindow = (): Promise<number> => action.query('keyboardWindowOf', steps.hwnd, subject.source.hwnd);
  switch (input.type) {
    case 'find':
      steps.original = steps.element = await steps.run(() => search.readSingleMatch(action, input.purpose), {
        ...search.retryPolicy,
        timeoutMs: isLastTry ? 0 : steps.leftMs,
      });
      steps.hwnd = steps.element.hwnd;
      return;
    case 'reveal':
    case 'raise':
      steps.note(await steps.attempt(() => acquireInView(steps, null, { force: input.type === 'raise' })));
      if (input.type === 'reveal') return;
      await steps.attempt(async () => action.ask('checkKeyboard', await keyboardWindow()));
      await steps.run(async () => action.ask('focus', await keyboardWindow()));
      return;
    case 'scroll':
      return scrollIntoView(steps);
    case 'search':
      return void (await steps.attempt(() => searchList(steps)));
    case 'page':
      return steps.run(() => scrollPage(steps, input.direction));
    case 'keys': {
      const { selector, timeoutMs: leftMs } = await steps.request();
      const original = steps.original?.key === steps.element?.key ? steps.original : steps.element;
      const keyTarget = input.to === 'element' ? { selector, element: original!, leftMs } : undefined;
      const { selectAllKeys = ['Ctrl+A'] } = action.context.desktop.elements ?? {};
      const keys =
        input.intents === 'select all' ? selectAllKeys.flatMap((combo) => intents.press(combo)) : input.intents;
      await steps.run(async () =>
        performIntents(action, subject.context.motion, await keyboardWindow(), keys, { keyTarget }),
      );
      return;
    }
    default:
      return usePointer(steps, input);
  }
}

/** A window that is yet to show its elements is waited for too. */
async function waitUntil(steps: Steps, wants: Gesture['wants'], until: (seen: Seen) => boolean): Promise<Seen> {
  // The code only has to be one that is retried. This refusal never reaches the caller.
  const notYet = new MousewrightError('TARGET_COVERED', 'The window does not show it yet.');
  let seen!: Seen;
  const attempt = async (): Promise<Refusal | null> => {
    const now = await steps.observe(wants).catch(toMousewrightError);
    return isRefusal(now) ? now : until((seen = now)) ? null : notYet;
  };
  const retryPolicy = { ...steps.search.retryPolicy, explain: undefined, restMs: () => WAIT_REST_MS };
  await steps.attempt(attempt, { retryPolicy }).catch((error: unknown) => {
    if (error !== notYet && !(seen && isRefusal(error) && error.code === 'TIMEOUT')) throw error;
  });
  return seen;
}

async function perform(steps: Steps, { input, wants, until, limitMs, timesOut }: Gesture): Promise<Seen> {
  const { action } = steps;
  const { clock } = action.context.desktop;
  if (timesOut && steps.leftMs === 0)
    throw new MousewrightError(
      'TIMEOUT',
      'The time ran out while keys were on their way to the target. Raise timeoutMs.',
    );
  if (input?.type === 'wait') return waitUntil(steps, wants, input.until);
  const before = (input && (await act(steps, input, limitMs === 0))) || undefined;
  if (input && input.type !== 'find') action.lastInputMs = clock.now();
  if (!wants && !until) return { ...NOTHING, element: steps.element, before };
  const endMs = clock.now() + (limitMs === 'call' ? steps.leftMs : (limitMs ?? steps.effectLimitMs));
  let seen = await steps.observe(wants);
  while (until && !until(seen) && clock.now() < endMs) {
    await action.query('waitForChange', steps.subject.source.hwnd);
    const next = await steps.observe(wants).catch(toMousewrightError);
    // A reading that the time limit has cut off tells less than the one before.
    if (isRefusal(next) && next.code === 'TIMEOUT') break;
    seen = orThrow(next);
  }
  return seen;
}

/** Runs a driver as one action. A gesture's failure is thrown into the driver, which may clean up. */
export function drive(
  subject: Subject,
  name: string,
  options: WaitOptions,
  driver: Driver,
  { hidesText = false } = {},
): Promise<void> {
  const request = {
    name,
    hwnd: subject.source.hwnd,
    signal: checkWait(options).signal,
    waits: { timeoutMs: options.timeoutMs ?? subject.context.queue.context.defaultTimeoutMs },
  };
  return subject.context.queue.runSteps(request, async (run, action) => {
    const own = new Steps(subject, action, run);
    const all = new Map<SelectorSource, Steps>([[subject.source, own]]);
    for (let next = driver.next(); !next.done;) {
      const { on, input, until } = next.value;
      if (input?.type === 'keys') action.hidesText = hidesText;
      const steps = all.get(on) ?? all.set(on, own.for(on)).get(on)!;
      const outcome = await perform(steps, next.value).catch(toMousewrightError);
      // Some fields show that they are for a password only once they hold text.
      if (!isRefusal(outcome) && until) action.hidesText = hidesText && (outcome.element?.states.password ?? true);
      orThrow(action.failure);
      next = isRefusal(outcome) ? driver.throw(outcome) : driver.next(outcome);
    }
  });
}
