import { dragEnds, type MouseButton, type Point } from '../../contract.js';
import { toScreen } from '../../desktop/frame.js';
import type { DllCall, DllReply } from '../../desktop/win32/dll-thread.js';
import { checkAim } from '../../engine/checks.js';
import { Thread } from '../../engine/threads/thread.js';
import { MousewrightError } from '../../errors.js';
import { readDllArchitecture } from '../../formats/dll-header.js';
import { readLimited } from '../../formats/read-file.js';
import { bottomRight, centreOf, topLeft } from '../../geometry.js';
import type { Action, Stage } from '../action.js';
import type { Attempt, Motion } from './motion.js';
import { pluginFailed, pluginInvalid, withinTimeout } from './plugin-errors.js';

const MAX_DLL_BYTES = 256 * 1024 * 1024;
const BITS: Record<string, string> = { ia32: '32-bit', x64: '64-bit', arm64: 'ARM64' };

async function checkLoadable(name: string, file: string, { desktop }: Stage): Promise<void> {
  const architecture = readDllArchitecture(await readLimited(file, MAX_DLL_BYTES));
  if (!architecture) throw pluginInvalid(name, 'it is not a Windows DLL');
  if (desktop.name !== 'win32') {
    throw new MousewrightError(
      'UNSUPPORTED',
      `Plugin ${name} is a DLL, which injects through user32 itself. It needs the Windows desktop, not the ${desktop.name} one.`,
    );
  }
  if (architecture !== process.arch) {
    const [theirs, ours] = [BITS[architecture], BITS[process.arch]];
    throw pluginInvalid(
      name,
      `it is a ${theirs} DLL, and this Node is ${ours}. Run your program with ${theirs} Node, or build the DLL as ${ours}`,
    );
  }
}

/** The DLL picks its own point, so the host checks the region's centre and corners. */
function probes({ pressIn }: Attempt): Point[] {
  const { left, top, right, bottom } = pressIn;
  const corners = [topLeft(pressIn), { x: right, y: top }, { x: left, y: bottom }, bottomRight(pressIn)];
  return left === right && top === bottom ? [centreOf(pressIn)] : [centreOf(pressIn), ...corners];
}

function toCall({ method, target, rect, button, clicks, restoreFocus, restoreCursor }: Attempt): DllCall {
  // Some DLLs drag from corner to corner. A flat rect means the same to them all.
  const { y } = dragEnds(rect).from;
  return {
    method,
    hwnd: target.hwnd,
    rect: method === 'MouseClick' ? rect : { ...rect, top: y, bottom: y },
    button,
    clicks,
    restoreFocus,
    restoreCursor,
  };
}

/** Loads a DLL with OpenHoldem's exports on a thread of its own. */
export async function createDllMotion(name: string, file: string, stage: Stage): Promise<Motion> {
  await checkLoadable(name, file, stage);
  const { desktop, player, timeoutMs } = stage;
  const thread = new Thread<DllCall | 'load', DllReply>(
    new URL('../../desktop/win32/dll-thread.js', import.meta.url),
    file,
  );
  try {
    await thread.request('load');
  } catch (error) {
    await thread.terminate();
    throw pluginInvalid(name, (error as Error).message);
  }

  /** Nothing can stop a DLL, so an abort waits for it: otherwise its input would land in the next action. */
  async function call(action: Action, attempt: Attempt): Promise<DllReply> {
    action.pressed = true;
    try {
      return await withinTimeout(name, timeoutMs, thread.request(toCall(attempt)));
    } catch (error) {
      thread.keepAlive(false);
      if (desktop.input.isButtonDown(attempt.button)) adopt(attempt.button);
      throw error;
    }
  }

  /** Notes a button as ours, so that the action's failure releases it. */
  function adopt(button: MouseButton): void {
    player.shared.note({ type: 'button', button, down: true, at: { x: 0, y: 0 } }, 0);
  }

  return {
    name,
    native: true,
    planPath: null,

    async run(action, attempt) {
      if (thread.busy) throw pluginFailed(name, 'an earlier call has still not returned');
      for (const probe of probes(attempt))
        checkAim(desktop, attempt.target, attempt.pressIn, toScreen(attempt.frame, probe));
      action.throwIfFailed();
      const { result, leftDown } = await call(action, attempt);
      leftDown.forEach(adopt);
      if (result === 0) throw pluginFailed(name, `${attempt.method} returned 0`);
      if (leftDown.length > 0) throw pluginFailed(name, 'it left the button down');
    },

    async close() {
      // A thread that is stuck in the DLL would never finish ending.
      if (!thread.busy) await thread.terminate();
    },
  };
}
