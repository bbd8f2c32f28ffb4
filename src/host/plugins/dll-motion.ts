import { dragEnds, type Point } from '../../contract.js';
import { toScreen } from '../../desktop/frame.js';
import { need, type DllCall, type DllReply } from '../../desktop/ports/index.js';
import { readDllArchitecture } from '../../formats/dll-header.js';
import { readLimited } from '../../formats/read-file.js';
import { bottomRight, centreOf, topLeft } from '../../geometry.js';
import { Thread } from '../../thread.js';
import type { Action, Stage } from '../action.js';
import type { Attempt, Motion } from './motion.js';
import { pluginFailed, pluginInvalid, withinTimeout } from './plugin-errors.js';

const MAX_DLL_BYTES = 256 * 1024 * 1024;
const BITS: Record<string, string> = { ia32: '32-bit', x64: '64-bit', arm64: 'ARM64' };

/** Gives the module of the thread that can run it. */
async function checkLoadable(name: string, file: string, { desktop }: Stage): Promise<URL> {
  const architecture = readDllArchitecture(await readLimited(file, MAX_DLL_BYTES));
  if (!architecture) throw pluginInvalid(name, 'it is not a Windows DLL');
  const { thread } = need(desktop, 'dlls');
  if (architecture !== process.arch) {
    const [theirs, ours] = [BITS[architecture], BITS[process.arch]];
    throw pluginInvalid(
      name,
      `it is a ${theirs} DLL, and this Node is ${ours}. Run your program with ${theirs} Node, or build the DLL as ${ours}`,
    );
  }
  return thread;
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
  const flat = method === 'MouseClick' ? rect : { ...rect, top: y, bottom: y };
  return { method, hwnd: target.hwnd, rect: flat, button, clicks, restoreFocus, restoreCursor };
}

/** Loads a DLL with OpenHoldem's exports on a thread of its own. */
export async function createDllMotion(name: string, file: string, stage: Stage): Promise<Motion> {
  const thread = new Thread<DllCall | string, DllReply>(await checkLoadable(name, file, stage));
  try {
    await thread.request(file);
  } catch (error) {
    await thread.terminate();
    throw pluginInvalid(name, (error as Error).message);
  }

  /** Nothing can stop a DLL, so an abort waits for it: otherwise its input would land in the next action. */
  async function call(action: Action, attempt: Attempt): Promise<DllReply> {
    action.pressedUnseen = true;
    try {
      return await withinTimeout(name, stage.timeoutMs, thread.request(toCall(attempt)));
    } catch (error) {
      thread.keepAlive(false);
      action.strayButtons = [attempt.button];
      throw error;
    }
  }

  return {
    name,
    native: true,
    planPath: null,

    async run(action, attempt) {
      if (thread.busy) return pluginFailed(name, 'an earlier call has still not returned');
      const points = probes(attempt).map((probe) => toScreen(attempt.frame, probe));
      const refusal = (await action.ask('checkPoints', attempt.target, attempt.pressIn, points)) ?? action.failure;
      if (refusal) return refusal;
      const { result, leftDown } = await call(action, attempt);
      action.strayButtons = leftDown;
      if (result === 0) return pluginFailed(name, `${attempt.method} returned 0`);
      return leftDown.length > 0 ? pluginFailed(name, 'it left the button down') : null;
    },

    async close() {
      // A thread that is stuck in the DLL would never finish ending.
      if (!thread.busy) await thread.terminate();
    },
  };
}
