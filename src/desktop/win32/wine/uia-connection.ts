// Wine's UI Automation registers an RPC interface in the provider's process for each property that is read, and withdraws it
// again. Now and then a withdrawal deadlocks that process. One reference that is kept prevents every withdrawal.
import type { Hwnd } from '../../../contract.js';
import { askWindow } from '../elements/asking.js';
import { bind, POINTER_BYTES, prototypeOf, user32 } from '../libs/index.js';
import { callSlot, guidOf, pointerAt } from '../uia/com.js';
import { UIA_ROOT_OBJECT_ID, WM_GETOBJECT } from '../uia/providers.js';
import { isWine } from './detect.js';

const IID_IWINE_UIA_NODE = 'bccb6799-d831-4057-bd50-6425823ff1a3';
const GET_PROVIDER = { slot: 3, prototype: prototypeOf('i:pip') };

const oleacc = isWine() ? bind('oleacc.dll', { ObjectFromLresult: 'i:hphp' }) : null;
const connected = new Set<number>();

/** Takes that reference, once for each process. It lasts as long as the provider does. */
export function keepConnectionUnderWine(hwnd: Hwnd, limitMs: number): void {
  const [pid, out] = [new Uint32Array(1), Buffer.alloc(POINTER_BYTES)];
  user32.GetWindowThreadProcessId(hwnd, pid);
  if (!oleacc || connected.has(pid[0]!)) return;
  const answer = askWindow(hwnd, limitMs, WM_GETOBJECT, 0, UIA_ROOT_OBJECT_ID);
  if (answer <= 0 || oleacc.ObjectFromLresult(answer, guidOf(IID_IWINE_UIA_NODE), 0, out) < 0) return;
  if (callSlot(pointerAt(out)!, GET_PROVIDER, 0, out) >= 0) connected.add(pid[0]!);
}
