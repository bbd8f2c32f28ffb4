import { MouseButton } from '../../contract.js';
import { rectToScreen, toScreen } from '../../desktop/frame.js';
import type { Op } from '../../engine/playback/job.js';
import { reachablePart } from '../../engine/reachable.js';
import type { Acquisition } from '../../engine/resolve/acquire.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { centreOf, shift } from '../../geometry.js';
import { checkFlag, checkOptions } from '../../validate.js';
import type { Action } from '../action.js';
import { LEFT_CLICK } from '../contract-calls.js';
import { plan } from '../input/channels.js';
import { intents, type Intent } from '../input/intents.js';
import type { Attempt, Motion } from '../plugins/motion.js';
import type { Region } from '../region.js';
import { LOCATOR_OPTIONS, regionOf, type AimOptions, type LocatorOptions } from './click.js';
import type { SelectorSource } from './query.js';
import { acquireInView } from './scroll.js';
import type { Subject } from './search.js';

/** Time for the destination's program to accept the dragged thing, before the release. */
const DROP_PAUSE_MS = 50;

async function drag(
  motion: Motion,
  action: Action,
  attempt: Attempt,
  { located: destination, rect }: Acquisition,
): Promise<Refusal | null> {
  const { target, frame, pressIn, located, monitors } = attempt;
  const { match } = destination;
  const part = reachablePart(match.frame, rect, monitors);
  if (isRefusal(part)) return part;
  const [start, drop] = [toScreen(frame, centreOf(pressIn)), toScreen(match.frame, centreOf(part))];
  const refusal = await action.ask('checkPoints', match.target, part, [drop]);
  if (refusal) return refusal;

  const approach = plan(action, motion, attempt, intents.moveTo(centreOf(pressIn)));
  const press: Op = {
    type: 'button',
    button: MouseButton.Left,
    down: true,
    aim: pressIn,
    retreat: true,
    t: approach.at(-1)!.t,
  };
  const missed = await action.play({ ops: [...approach, press], target, posted: null, located });
  if (missed) return missed;

  const move: Intent = { type: 'moveTo', point: drop, instant: false, drag: true };
  const ops = plan(action, motion, { cursor: start, monitors }, [
    move,
    ...intents.wait(DROP_PAUSE_MS),
    ...intents.buttonUp(),
  ]);
  const dragged = shift(rectToScreen(frame, pressIn), { x: -start.x, y: -start.y });
  const draggedElement = located?.match.element;
  return action.play({ ops, target: null, posted: null, located: { ...destination, dragged, draggedElement } });
}

type DragToOptions = LocatorOptions & Pick<AimOptions, 'force'>;

export async function dragTo(subject: Subject, other: SelectorSource, options: DragToOptions): Promise<number> {
  const { timeoutMs, force: given, ...rest } = checkOptions('options', options, [...LOCATOR_OPTIONS, 'force']);
  const force = checkFlag('force', given);
  const { calls, motion } = subject.context;
  const [from, to] = [regionOf(subject, timeoutMs, { force }), regionOf({ ...subject, source: other }, timeoutMs)];
  let destination: Acquisition | null = null;
  const region: Region = {
    hwnd: from.hwnd,
    waits: from.waits,
    async aim(action, call) {
      const acquired = await acquireInView(to.stepsOf(action), null, { anyPart: true, force });
      destination = isRefusal(acquired) ? null : acquired;
      if (isRefusal(acquired)) return acquired;
      const aimed = await from.aim(action, call);
      // Scrolling to the source may have moved the destination.
      const again =
        isRefusal(aimed) || !from.stepsOf(action).hasScrolled
          ? acquired
          : await to.stepsOf(action).search.acquire(action, null, { anyPart: true, force });
      destination = isRefusal(again) ? null : again;
      return isRefusal(again) ? again : aimed;
    },
    retryPolicy: {
      ...to.retryPolicy!,
      explain: (...failure) => (destination ? from : to).retryPolicy!.explain!(...failure),
    },
  };
  return calls.atRegion('locator.dragTo', region, LEFT_CLICK, rest, (action, attempt) =>
    drag(motion, action, attempt, destination!),
  );
}
