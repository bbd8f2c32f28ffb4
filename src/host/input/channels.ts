import type { Hwnd, MouseButton, Point } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import { toClient, type Frame } from '../../desktop/frame.js';
import { need, type Desktop } from '../../desktop/ports/index.js';
import { BUTTON_CODES } from '../../desktop/virtual-keys.js';
import type { View } from '../../engine/aim.js';
import { pressCode } from '../../engine/listening/listen-filter.js';
import { heldIn } from '../../engine/playback/held.js';
import type { Job, Op } from '../../engine/playback/job.js';
import type { Placed } from '../../engine/raise.js';
import { cursorUnknown } from '../../engine/refusals.js';
import type { EngineLink } from '../../engine/threads/link.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { invalid } from '../../validate.js';
import type { Action, HostContext } from '../action.js';
import type { Motion } from '../plugins/motion.js';
import type { ActionQueue } from '../queue.js';
import type { Channel, InputRequest } from './channel.js';
import { compile, type Scene } from './compile.js';
import type { Intent } from './intents.js';

/** The system can take this long to tell one thread of what another has pressed. */
const LAG_LIMIT_MS = 60;

const holds = (engine: EngineLink, hwnd: Hwnd, code: number): boolean =>
  heldIn(engine.holds, hwnd).some((press) => press.type !== 'char' && pressCode(press) === code);

/** Where the first aimed press will be, unless it is where the cursor starts. */
function firstAim(ops: readonly Op[]): Point | null {
  const first = ops.findIndex((op) => 'aim' in op && op.aim);
  return first < 0 ? null : (ops.slice(0, first).findLast((op) => op.type === 'move')?.at ?? null);
}

/** Leads the pointer back to `start`, if the intents go by where it is. */
function startingAt(start: Point, intents: readonly Intent[]): readonly Intent[] {
  const first = intents.find(({ type }) => ['moveTo', 'moveBy', 'button', 'wheel'].includes(type));
  return !first || first.type === 'moveTo' ? intents : [{ type: 'moveTo', point: start, instant: false }, ...intents];
}

/** Places intents on the screen and in time, with the plugin's motion. */
export function plan(action: Action, motion: Motion, view: View & Partial<Placed>, intents: readonly Intent[]): Op[] {
  const { engine, random } = action.context;
  const planPath: Scene['planPath'] = motion.planPath && ((...path) => motion.planPath!(action, view, ...path));
  return compile(intents, {
    ...view,
    frame: view.frame ?? null,
    random,
    posted: false,
    held: heldIn(engine.holds, 0),
    planPath,
  });
}

interface PerformOptions extends Pick<Job, 'keyTarget'> {
  readonly onProgress?: (done: number) => void;
  /** Sees the world first. */
  readonly onView?: (view: View & Partial<Placed>) => void;
}

/** One attempt to play intents, in a window's coordinates and with its checks if one is named. */
export async function performIntents(
  action: Action,
  motion: Motion,
  window: Hwnd | null,
  intents: readonly Intent[],
  { onProgress, onView, keyTarget }: PerformOptions = {},
): Promise<Refusal | null> {
  const view = await action.ask('readView', window);
  if (isRefusal(view)) return view;
  const { target = null } = view;
  const ops = plan(action, motion, view, intents);
  onView?.(view);
  const refusal = target && (await action.ask('raise', target, firstAim(ops)));
  return refusal ?? action.play({ ops, target, posted: null, keyTarget }, onProgress);
}

/** Input that goes to the desktop, as a device's does. `live` gives the desktop while the host is open. */
export function createDesktopChannel(
  queue: ActionQueue,
  { engine }: HostContext,
  motion: Motion,
  live: () => Desktop,
): Channel {
  return {
    async perform(request) {
      const { window, onProgress } = request;
      let { intents } = request;
      // Another attempt must not add its relative moves to those of this one.
      const onView = ({ frame, cursor }: View & Partial<Placed>): void =>
        void (frame && (intents = startingAt(toClient(frame, cursor), intents)));
      await queue.run({ ...request, hwnd: window }, (action) =>
        performIntents(action, motion, window, intents, { onProgress, onView }),
      );
    },
    position(window) {
      const { screen } = live();
      const cursor = screen.cursor();
      if (screen.cursorIsGuess?.()) throw cursorUnknown();
      return window === null ? { ...cursor } : toClient(need(live(), 'windows').frame(window), cursor);
    },
    isDown(code) {
      const { input, clock } = live();
      const button = BUTTON_CODES.indexOf(code) as MouseButton;
      const read = (): boolean => (button < 0 ? input.isKeyDown(code) : input.isButtonDown(button));
      return waitFor(clock, holds(engine, 0, code) ? LAG_LIMIT_MS : 0, read);
    },
  };
}

/** Input that is posted to one window. It has a pointer of its own, in that window's client coordinates. */
export function createBackgroundChannel(queue: ActionQueue, { engine, random }: HostContext, hwnd: Hwnd): Channel {
  let pointer: Point = { x: 0, y: 0 };

  function checkOwn(window: Hwnd | null): void {
    if (window !== null && window !== hwnd)
      throw invalid('window', window, 'left out: background input goes to its own window');
  }

  async function post(action: Action, { intents, onProgress }: InputRequest): Promise<Refusal | null> {
    const measured = await action.ask('measure', hwnd);
    if (isRefusal(measured)) return measured;
    const frame: Frame = { ...measured, origin: { x: 0, y: 0 }, scale: 1, mirrored: false };
    const held = heldIn(engine.holds, hwnd);
    const ops = compile(intents, { frame, random, held, posted: true, cursor: pointer, monitors: [], planPath: null });
    const refusal = await action.play({ ops, target: { hwnd, root: hwnd }, posted: pointer }, onProgress);
    pointer = action.progress.trail.at(-1) ?? pointer;
    return refusal;
  }

  return {
    async perform(request) {
      checkOwn(request.window);
      await queue.run({ name: `background.${request.name}`, hwnd, signal: request.signal }, (action) =>
        post(action, request),
      );
    },
    position(window) {
      checkOwn(window);
      return { ...pointer };
    },
    isDown: (code) => holds(engine, hwnd, code),
  };
}
