// From a tool's arguments to what it acts on: a ref's element, or a point of a screenshot.
import type { Point } from '../../contract.js';
import { isRefusal, MousewrightError, toMousewrightError } from '../../errors.js';
import { formatPoint, formatSize } from '../../geometry.js';
import { createLocator, subjectOf, type Locator } from '../../host/locator/locator.js';
import type { AllowedWindow } from './allowed.js';
import { locatorCode } from './code.js';
import { sourceOf, staleRef, type Ref } from './refs.js';
import type { Call } from './session.js';
import { wait } from '../../host/locator/waits.js';

export interface Target {
  readonly ref: Ref;
  readonly window: AllowedWindow;
  readonly locator: Locator;
}

/** Refuses a stale ref at once, since no wait would bring it back. The locator checks the same again at the press. */
export async function findTarget({ host, view, signal }: Call, id: string): Promise<Target> {
  const ref = view.refs.get(id);
  const window = await view.window(ref.windowId).catch(toMousewrightError);
  if (isRefusal(window)) throw window.code === 'WINDOW_GONE' ? staleRef(ref) : window;
  const { hwnd } = window.info;
  const { context } = subjectOf(host.locate(hwnd, { role: 'generic' }))!;
  const subject = { context, source: sourceOf(ref, hwnd) };
  const isFresh = await wait(subject, { call: 'waitFor', options: { signal } }, async ({ action, search }) => {
    const request = await search.request(action);
    return action.query('isStillMatch', request, ref.element);
  });
  if (!isFresh) throw staleRef(ref);
  return { ref, window, locator: createLocator(context, subject.source) };
}

/** The same, with the code of a locator for it. */
export async function findTargetWithCode(call: Call, id: string): Promise<Target & { code: string }> {
  const target = await findTarget(call, id);
  const reading = await call.view.read(target.window, call.signal);
  const elements = 'refusal' in reading ? [] : reading.elements;
  return { ...target, code: await locatorCode(call.host, target.window, elements, target.ref.element) };
}

/** The client points for points of a window's latest screenshot. */
export async function findPoints(
  { view, screenshots }: Call,
  id: string | undefined,
  points: readonly Point[],
): Promise<{ window: AllowedWindow; points: Point[] }> {
  await view.checkNothingUnseen();
  const window = await view.window(id ?? [...screenshots.keys()].at(-1));
  const { size, step } = screenshots.get(window.id) ?? {};
  const fail = (message: string): never => {
    throw new MousewrightError('INVALID_ARGUMENT', message);
  };
  if (!size || !step) return fail(`x and y count in a screenshot. Take one of ${window.id} first.`);
  if (formatSize(size) !== formatSize(window.info.clientSize))
    fail(`The window ${window.id} has changed its size since its screenshot. Take another.`);
  const outside = points.find(({ x, y }) => x * step >= size.width || y * step >= size.height);
  if (outside) fail(`${formatPoint(outside)} lies outside the screenshot of ${window.id}.`);
  return { window, points: points.map(({ x, y }) => ({ x: x * step, y: y * step })) };
}
