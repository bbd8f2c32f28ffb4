import {
  MouseButton,
  NO_CURSOR_RESTORE,
  dragEnds,
  wantsCursorRestore,
  type Hwnd,
  type Point,
  type Rect,
} from '../contract.js';
import { toClient, toScreen, type Frame } from '../desktop/frame.js';
import { aimUntilStill, raise, reachablePart, showWindow } from '../engine/aim.js';
import { alreadyDown, betweenPixels, offScreen } from '../engine/refusals.js';
import { restore, type Restoring } from '../engine/restore.js';
import { centreOf, contains, formatPoint, rectAround, samePoint } from '../geometry.js';
import { checkHwnd, checkInteger, checkOptions, checkPoint, checkSignal } from '../validate.js';
import type { Action } from './action.js';
import type { ActionOptions } from './input/channel.js';
import { MAX_CLICKS, checkButton } from './input/intents.js';
import type { Attempt, Motion } from './plugins/motion.js';
import type { ActionQueue } from './queue.js';

export interface RestoreOptions extends ActionOptions {
  /** The window that has the focus afterwards. */
  restoreFocus?: Hwnd | bigint | null;
  /** The screen point where the cursor is afterwards. */
  restoreCursor?: Point;
}

/** The client rect to act on. A table's depends on the window's size when the action runs. */
export type Region = (frame: Frame) => Rect;

export function fixedRegion(rect: Rect): Region {
  return () => rect;
}

type Aimed = Pick<Attempt, 'rect' | 'pressIn' | 'releaseIn'>;

function checkOnScreen(action: Action, what: string, point: Point): void {
  const monitors = action.monitors();
  if (!monitors.some((monitor) => contains(monitor, point))) throw offScreen(`${what} ${formatPoint(point)}`, monitors);
}

function aimClick(action: Action, frame: Frame, wanted: Rect): Aimed {
  const rect = reachablePart(frame, wanted, action.monitors());
  return { rect, pressIn: rect, releaseIn: rect };
}

function aimDrag(action: Action, frame: Frame, rect: Rect): Aimed {
  const { from, to } = dragEnds(rect);
  const pressIn = reachablePart(frame, rectAround(from), action.monitors());
  checkOnScreen(action, "The drag's end at screen point", toScreen(frame, to));
  if (!samePoint(toClient(frame, toScreen(frame, to)), to))
    throw betweenPixels(`The drag's end ${formatPoint(to)}`, frame);
  return { rect, pressIn, releaseIn: rectAround(to) };
}

/** `MouseClick` and `MouseClickDrag`, from the arguments to the restoring. */
export class ContractCalls {
  constructor(
    private readonly queue: ActionQueue,
    private readonly motion: Motion,
  ) {}

  async click(
    hwnd: unknown,
    region: Region,
    button: unknown,
    clicks: unknown,
    options: RestoreOptions,
  ): Promise<number> {
    const call = {
      method: 'MouseClick',
      button: checkButton(button, MouseButton.Right),
      clicks: checkInteger('clicks', clicks, 1, MAX_CLICKS),
    } as const;
    return this.run(hwnd, call, options, (action, frame) => aimClick(action, frame, region(frame)));
  }

  async drag(hwnd: unknown, region: Region, options: RestoreOptions): Promise<number> {
    return this.run(hwnd, { method: 'MouseClickDrag', button: MouseButton.Left, clicks: 1 }, options, (action, frame) =>
      aimDrag(action, frame, region(frame)),
    );
  }

  private async run(
    window: unknown,
    call: Pick<Attempt, 'method' | 'button' | 'clicks'>,
    options: RestoreOptions,
    aim: (action: Action, frame: Frame) => Aimed,
  ): Promise<number> {
    const hwnd = checkHwnd('hwnd', window);
    const {
      restoreFocus,
      restoreCursor = NO_CURSOR_RESTORE,
      signal,
    } = checkOptions('options', options, ['restoreFocus', 'restoreCursor', 'signal']);
    const restoring: Restoring = {
      restoreFocus: [undefined, null, 0, 0n].includes(restoreFocus as null)
        ? null
        : checkHwnd('restoreFocus', restoreFocus),
      restoreCursor: checkPoint('restoreCursor', restoreCursor),
    };

    await this.queue.run({ name: call.method, hwnd, signal: checkSignal(signal) }, async (action) => {
      const { desktop, player } = action.stage;
      if (wantsCursorRestore(restoring.restoreCursor)) checkOnScreen(action, 'restoreCursor', restoring.restoreCursor);
      action.restore = () => restore(action, restoring);
      if (player.shared.heldIn(0).some((press) => press.type === 'button' && press.button === call.button))
        throw alreadyDown(call.button);
      // A handle that is stale from the start is the caller's mistake, and is told before anything is pressed.
      if (restoring.restoreFocus !== null) desktop.windows.root(restoring.restoreFocus);

      await aimUntilStill(action, async () => {
        const { target, frame } = await showWindow(action, hwnd);
        const aimed = aim(action, frame);
        await raise(action, target, toScreen(frame, centreOf(aimed.pressIn)));
        await this.motion.run(action, { ...call, ...restoring, ...aimed, target, frame });
      });
    });
    return 1;
  }
}
