import { MouseButton, NO_CURSOR_RESTORE, type Point } from '../../contract.js';
import type { Element } from '../../desktop/ports/index.js';
import type { TargetOptions } from '../../engine/resolve/selector.js';
import { isRefusal } from '../../errors.js';
import { checkFlag, checkObject, checkOptions, checkPoint } from '../../validate.js';
import type { Action } from '../action.js';
import { LEFT_CLICK, type RestoreOptions, type TableClickOptions } from '../contract-calls.js';
import type { Region } from '../region.js';
import { checkWait } from '../windows/windows.js';
import { watchClick } from './confirm-click.js';
import { acquireInView } from './scroll.js';
import { PASSING, type Subject } from './search.js';
import { Steps } from './steps.js';

export interface LocatorOptions extends RestoreOptions {
  /** How long to wait for the target. Default 10,000. */
  timeoutMs?: number;
}

export type LocatorClickOptions = LocatorOptions & TableClickOptions;

export interface AimOptions {
  /** The point to aim at, counted from the match's top left. Default: any at which the target itself gets the press. */
  position?: Point;
  /** Skips the check for a cover inside the program. Every other check stays. */
  force?: boolean;
}

export const LOCATOR_OPTIONS = ['timeoutMs', 'restoreFocus', 'restoreCursor', 'signal'] as const;

export function readClickOptions(options: LocatorClickOptions): LocatorClickOptions {
  const { button = MouseButton.Left, clicks = 1 } = checkOptions('options', options, [
    'button',
    'clicks',
    ...LOCATOR_OPTIONS,
  ]);
  return { ...options, button, clicks };
}

/** Splits `position` and `force` off. Whoever names a point means whatever part of the target lies there. */
export function readAimOptions<T extends object>(options: T & AimOptions): [TargetOptions, T] {
  if (options instanceof AbortSignal) checkOptions('options', options, []);
  const { position, force, ...rest } = checkObject('options', options);
  const point = position === undefined ? undefined : checkPoint('position', position);
  return [{ position: point, force: checkFlag('force', force), anyPart: point !== undefined }, rest as T];
}

/** A locator's target as the region of one action. */
export function regionOf(
  subject: Subject,
  timeoutMs: number | undefined,
  press?: TargetOptions,
): Region & { stepsOf(action: Action): Steps } {
  const limitMs = checkWait({ timeoutMs }).timeoutMs;
  let steps: Steps | undefined;
  let confirm: (() => Promise<void>) | undefined;
  const stepsOf = (action: Action): Steps =>
    (steps ??= new Steps(
      subject,
      action,
      () => Promise.reject(new Error('A region runs no steps.')),
      action.context.desktop.clock.now() + limitMs,
    ));
  return {
    hwnd: subject.source.hwnd,
    waits: { timeoutMs },
    stepsOf,
    async aim(action, call) {
      const acquired = await acquireInView(stepsOf(action), call, press);
      if (isRefusal(acquired)) return acquired;
      const isLeftClick = call.button === MouseButton.Left && call.clicks > 0;
      confirm = isLeftClick ? await watchClick(stepsOf(action), acquired.located.match.element) : undefined;
      return acquired.aimed!;
    },
    confirm: async () => confirm?.(),
    retryPolicy: {
      timeoutMs: limitMs,
      waitsFor: PASSING,
      restMs: () => steps!.search.retryPolicy.restMs!(),
      explain: (action, refusal) => stepsOf(action).search.retryPolicy.explain!(action, refusal),
    },
  };
}

export async function click(subject: Subject, options: LocatorClickOptions & AimOptions): Promise<number> {
  const [press, others] = readAimOptions(options);
  const { timeoutMs, ...rest } = readClickOptions(others);
  return subject.context.calls.click(regionOf(subject, timeoutMs, press), rest);
}

/** A left click as one step of a longer action. It gives the element that was clicked. */
export function clickStep(steps: Steps, press?: TargetOptions): Promise<Element> {
  const restoring = { restoreFocus: null, restoreCursor: NO_CURSOR_RESTORE };
  const { action, subject } = steps;
  return steps.attempt(async () => {
    const acquired = await acquireInView(steps, { ...LEFT_CLICK, restoring }, press);
    if (isRefusal(acquired)) return acquired;
    await action.context.observer?.aimed(action, acquired.aimed!);
    return (
      (await subject.context.motion.run(action, { ...LEFT_CLICK, ...restoring, ...acquired.aimed! })) ??
      acquired.located.match.element!
    );
  });
}
