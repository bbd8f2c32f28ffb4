import { dragEnds } from '../../contract.js';
import { toScreen } from '../../desktop/frame.js';
import { need, type DllCall } from '../../desktop/ports/index.js';
import { DllGuard } from '../../engine/dll-guard/guard.js';
import { Mailbox } from '../../engine/dll-guard/mailbox.js';
import { findShortfall } from '../../engine/playback/contract-rules.js';
import { isRefusal, toMousewrightError, type Refusal } from '../../errors.js';
import { readDllArchitecture } from '../../formats/dll-header.js';
import { readLimited } from '../../formats/read-file.js';
import { probesOf } from '../../geometry.js';
import { Thread, fromFailure } from '../../thread.js';
import type { Action, HostContext } from '../action.js';
import type { Attempt, Motion } from './motion.js';
import { pluginFailed, pluginInvalid, withinTimeout } from './plugin-errors.js';

const MAX_DLL_BYTES = 256 * 1024 * 1024;
const BITS: Record<string, string> = { ia32: '32-bit', x64: '64-bit', arm64: 'ARM64' };

/** Gives the module of the thread that can run it. */
async function checkLoadable(name: string, file: string, { desktop }: HostContext): Promise<URL> {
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

function toCall({ method, target, rect, button, clicks, restoreFocus, restoreCursor }: Attempt): DllCall {
  // Some DLLs drag from corner to corner. A flat rect means the same to them all.
  const { y } = dragEnds(rect).from;
  const flat = method === 'MouseClick' ? rect : { ...rect, top: y, bottom: y };
  return { method, hwnd: target.hwnd, rect: flat, button, clicks, restoreFocus, restoreCursor };
}

/** A DLL may post its click to the window, which no hook sees. Its own word is then all that there is. */
function acceptUnchecked(name: string, action: Action, { method, clicks }: Attempt): null {
  action.dllInput = { presses: clicks, point: null, movedTo: null };
  action.warnings.push(
    `Plugin ${name} injected no mouse input, so its ${method} could not be checked. It may post messages instead.`,
  );
  return null;
}

/** Loads a DLL with OpenHoldem's exports on a thread of its own. */
export async function createDllMotion(name: string, file: string, context: HostContext): Promise<Motion> {
  const thread = new Thread<DllCall | string, number>(await checkLoadable(name, file, context));
  try {
    await thread.request(file);
  } catch (error) {
    await thread.terminate();
    throw pluginInvalid(name, (error as Error).message);
  }

  const guard = new DllGuard(context.desktop.address!);
  /** A call that was aborted, which the next one waits for. One that has timed out is not waited for again. */
  let aborted: Promise<unknown> = Promise.resolve();

  async function call(action: Action, attempt: Attempt): Promise<Refusal | null> {
    const { target, frame, pressIn, releaseIn, button, clicks, method, located, cursor, restoreCursor } = attempt;
    const rules = { target, frame, pressIn, releaseIn, button, clicks, located, cursor, restoreCursor };
    const mailbox = new Mailbox();
    const checking = action.ask('checkDllInput', rules, mailbox.buffer);
    let outcome!: Promise<unknown>;
    const verdict = await guard.watch(
      rules,
      mailbox,
      () => (action.failure ? Promise.resolve(0) : thread.request(toCall(attempt))),
      (calling) => {
        const limited = withinTimeout(name, context.timeoutMs, calling);
        aborted = limited.catch(() => {});
        return (outcome = action.race(limited));
      },
    );
    thread.keepAlive(false);
    action.dllInput = verdict;
    if (verdict.down) action.strayPress = { type: 'button', button, down: true, at: verdict.point!, retreat: true };
    const result = await outcome.catch(toMousewrightError);
    const objection = await checking;
    if (isRefusal(result)) return result;
    if (isRefusal(objection)) return objection;
    if (verdict.refused && objection)
      return objection.targetLost
        ? fromFailure(objection.failure)
        : pluginFailed(name, `its press was held back. ${objection.failure.message}`);
    const fault = verdict.fault ?? (result === 0 ? `${method} returned 0` : null);
    if (fault) return pluginFailed(name, fault);
    if (!verdict.sawInput) return acceptUnchecked(name, action, attempt);
    const shortfall = findShortfall(rules, verdict.sent);
    if (shortfall) return pluginFailed(name, shortfall);
    if (verdict.deferred.length === 0) return null;
    return action.play({
      ops: verdict.deferred,
      target,
      posted: null,
      located: verdict.presses === 0 ? located : undefined,
    });
  }

  return {
    name,
    native: true,
    planPath: null,

    async run(action, attempt) {
      await action.race(aborted);
      if (thread.busy) return pluginFailed(name, 'an earlier call has still not returned');
      // The DLL picks its own point, so a cover at the region's centre or corners is told before the call.
      const points = probesOf(attempt.pressIn).map((probe) => toScreen(attempt.frame, probe));
      const refusal = (await action.ask('checkPoints', attempt.target, attempt.pressIn, points)) ?? action.failure;
      return refusal ?? call(action, attempt);
    },

    async close() {
      await aborted;
      // A thread that is stuck in the DLL would never finish ending, and its hook has to stay.
      if (!thread.busy) await Promise.all([thread.terminate(), guard.close()]);
    },
  };
}
