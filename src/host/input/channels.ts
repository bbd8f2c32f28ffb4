import type { Hwnd, MouseButton, Point } from '../../contract.js';
import type { Desktop } from '../../desktop/desktop.js';
import { toClient, type Frame } from '../../desktop/frame.js';
import { BUTTON_CODES } from '../../desktop/virtual-keys.js';
import { aimUntilStill, raise, showWindow } from '../../engine/aim.js';
import type { Op } from '../../engine/job.js';
import { invalid } from '../../validate.js';
import type { Action, Stage } from '../action.js';
import type { Motion } from '../plugins/motion.js';
import type { ActionQueue } from '../queue.js';
import type { Channel, Request } from './channel.js';
import { compile } from './compile.js';

/** Where the first aimed press will be, unless it is where the cursor starts. */
function firstAim(ops: readonly Op[]): Point | null {
  const first = ops.findIndex((op) => 'aim' in op && op.aim);
  return first < 0 ? null : (ops.slice(0, first).findLast((op) => op.type === 'move')?.at ?? null);
}

/** Input that goes to the desktop, as a device's does. `live` gives the desktop while the host is open. */
export function createDesktopChannel(queue: ActionQueue, motion: Motion, live: () => Desktop): Channel {
  function soleWarp({ intents, window }: Request): Point | undefined {
    const only = window === null && intents.length === 1 ? intents[0] : undefined;
    return only?.type === 'moveTo' && (only.instant || !motion.planPath) ? only.point : undefined;
  }

  async function attempt(action: Action, { intents, window, onProgress }: Request): Promise<void> {
    const { player, random } = action.stage;
    const { target = null, frame = null } = window === null ? {} : await showWindow(action, window);
    const ops = compile(intents, {
      frame,
      random,
      posted: false,
      held: player.shared.heldIn(0),
      cursor: () => action.cursor(),
      monitors: () => action.monitors(),
      planPath: motion.planPath && ((from, to, dragging) => motion.planPath!(action, from, to, dragging)),
    });
    if (target) await raise(action, target, firstAim(ops));
    await action.play({ ops, target, posted: null }, onProgress);
  }

  return {
    perform: (request) =>
      queue.run(
        { name: request.name, signal: request.signal, hwnd: request.window, warp: soleWarp(request) },
        (action) => aimUntilStill(action, () => attempt(action, request)),
      ),
    position(window) {
      const { screen, windows } = live();
      return window === null ? { ...screen.cursor() } : toClient(windows.frame(window), screen.cursor());
    },
    isDown(code) {
      const button = BUTTON_CODES.indexOf(code);
      return button < 0 ? live().input.isKeyDown(code) : live().input.isButtonDown(button as MouseButton);
    },
  };
}

/** Input that is posted to one window. It has a pointer of its own, in that window's client coordinates. */
export function createBackgroundChannel(queue: ActionQueue, { desktop, player, random }: Stage, hwnd: Hwnd): Channel {
  let pointer: Point = { x: 0, y: 0 };

  function checkOwn(window: Hwnd | null): void {
    if (window !== null && window !== hwnd)
      throw invalid('window', window, 'left out: background input goes to its own window');
  }

  async function post(action: Action, { intents, onProgress }: Request): Promise<void> {
    const frame: Frame = { ...desktop.windows.frame(hwnd), origin: { x: 0, y: 0 }, scale: 1, mirrored: false };
    const held = player.shared.heldIn(hwnd);
    const ops = compile(intents, {
      frame,
      random,
      held,
      posted: true,
      cursor: () => pointer,
      monitors: () => [],
      planPath: null,
    });
    try {
      await action.play({ ops, target: { hwnd, root: hwnd }, posted: pointer }, onProgress);
    } finally {
      pointer = action.trail.at(-1) ?? pointer;
    }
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
    isDown: (code) =>
      player.shared
        .heldIn(hwnd)
        .some(
          (press) =>
            (press.type === 'key' && press.code === code) ||
            (press.type === 'button' && BUTTON_CODES[press.button] === code),
        ),
  };
}
