// The one way of every pointer gesture: scroll to the target, aim, and play under the press guard.
import { MouseButton } from '../../contract.js';
import { rectToScreen, toScreen } from '../../desktop/frame.js';
import type { KeyCombo } from '../../desktop/key-names.js';
import type { Op } from '../../engine/playback/job.js';
import { reachablePart } from '../../engine/reachable.js';
import type { Acquisition } from '../../engine/resolve/acquire.js';
import type { Observation } from '../../engine/resolve/observe.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { centreOf, shift } from '../../geometry.js';
import { LEFT_CLICK, noteRestoring } from '../contract-calls.js';
import { performIntents, plan } from '../input/channels.js';
import { intents, type Intent } from '../input/intents.js';
import type { Attempt } from '../plugins/motion.js';
import type { PointerInput } from './gesture.js';
import { acquireInView } from './scroll.js';
import type { Steps } from './steps.js';

/** Time for the destination's program to accept the dragged thing, before the release. */
const DROP_PAUSE_MS = 50;

const planApproach = ({ action, subject }: Steps, attempt: Attempt): Op[] =>
  plan(action, subject.context.motion, attempt, intents.moveTo(centreOf(attempt.pressIn)));

async function drag(
  steps: Steps,
  attempt: Attempt,
  { located: destination, rect }: Acquisition,
): Promise<Refusal | null> {
  const { action, subject } = steps;
  const { target, frame, pressIn, located, monitors } = attempt;
  const { match } = destination;
  const part = reachablePart(match.frame, rect, monitors);
  if (isRefusal(part)) return part;
  const [start, drop] = [toScreen(frame, centreOf(pressIn)), toScreen(match.frame, centreOf(part))];
  const refusal = await action.ask('checkPoints', match.target, part, [drop]);
  if (refusal) return refusal;

  const approach = planApproach(steps, attempt);
  const press = { type: 'button', button: MouseButton.Left, down: true, aim: pressIn, retreat: true } as const;
  const missed = await action.play({
    ops: [...approach, { ...press, t: approach.at(-1)!.t }],
    target,
    posted: null,
    located,
  });
  if (missed) return missed;

  const move: Intent = { type: 'moveTo', point: drop, instant: false, drag: true };
  const rest = [move, ...intents.wait(DROP_PAUSE_MS), ...intents.buttonUp()];
  const ops = plan(action, subject.context.motion, { cursor: start, monitors }, rest);
  const dragged = shift(rectToScreen(frame, pressIn), { x: -start.x, y: -start.y });
  const draggedElement = located?.match.element;
  return action.play({ ops, target: null, posted: null, located: { ...destination, dragged, draggedElement } });
}

/** The key is down only for `press`, since with it the wheel would zoom. After a failure the engine releases it. */
async function holding(
  { action, subject, hwnd }: Steps,
  key: KeyCombo | undefined,
  press: () => Promise<Refusal | null>,
): Promise<Refusal | null> {
  if (key === undefined) return press();
  const refusal = await performIntents(action, subject.context.motion, hwnd, intents.keyDown(key));
  action.nextStep({ countsAsPress: false });
  const outcome = refusal ?? (await press());
  return (await performIntents(action, subject.context.motion, null, intents.keyUp(key))) ?? outcome;
}

/** Gives the observation that `wantsBefore` has asked for. */
export async function usePointer(steps: Steps, input: PointerInput): Promise<Observation | undefined> {
  const { action, subject } = steps;
  const { type, call = LEFT_CLICK, aim, wantsBefore } = input;
  const other = input.destination && steps.for(input.destination);
  const dropAim = { anyPart: true, force: aim?.force, position: input.dropAt };
  /** The selector whose search has failed, if one has. */
  let blamed = steps;

  async function attempt(): Promise<Observation | undefined | Refusal> {
    noteRestoring(action, call.restoring);
    let destination = other && (await acquireInView((blamed = other), null, dropAim));
    if (isRefusal(destination)) return destination;
    const acquired = await acquireInView((blamed = steps), call, aim);
    if (isRefusal(acquired)) return acquired;
    // Scrolling to the source may have moved the destination.
    if (other && steps.hasScrolled) destination = await (blamed = other).search.acquire(action, null, dropAim);
    if (isRefusal(destination)) return destination;

    (blamed = steps).note(acquired);
    const wants = steps.element && wantsBefore?.(steps.element);
    const before = wants ? await steps.observe(wants) : undefined;
    await action.context.observer?.aimed(action, acquired.aimed!);
    const aimed = { ...call, ...call.restoring, ...acquired.aimed! };
    const refusal = await (destination
      ? drag(steps, aimed, destination)
      : type === 'hover'
        ? action.play({ ops: planApproach(steps, aimed), target: aimed.target, posted: null, located: aimed.located })
        : holding(steps, input.modifier, () => subject.context.motion.run(action, aimed)));
    return refusal ?? before;
  }
  const explain = (_: unknown, refusal: Refusal): Promise<Refusal> =>
    blamed.search.retryPolicy.explain!(action, refusal);
  return steps.attempt(attempt, { retryPolicy: { ...steps.search.retryPolicy, explain } });
}
