// Wine answers `GetProcessTimes` with the caller's own times, whichever process is asked about. Its list of processes has the true ones.
import { bind, POINTER_BYTES } from '../libs/index.js';
import { isWine } from './detect.js';

const SYSTEM_PROCESS_INFORMATION = 5;
const STATUS_INFO_LENGTH_MISMATCH = 0xc0000004;
/** The fields of a `SYSTEM_PROCESS_INFORMATION`. */
const ENTRY = { next: 0, userTime: 40, kernelTime: 48, pid: 56 + 3 * POINTER_BYTES };

const system = isWine() ? bind('ntdll.dll', { NtQuerySystemInformation: 'u:upup' }) : null;

function readList(bytes: number): Buffer | null {
  const list = Buffer.alloc(bytes);
  const status = system!.NtQuerySystemInformation(SYSTEM_PROCESS_INFORMATION, list, bytes, null);
  if (status === STATUS_INFO_LENGTH_MISMATCH) return readList(2 * bytes);
  return status === 0 ? list : null;
}

/** The processor time of each running process by its id, in 100 ns. Null on Windows. */
export function cpuTicksUnderWine(): Map<number, number> | null {
  const list = system && readList(0x10000);
  if (!list) return null;
  const ticks = new Map<number, number>();
  for (let at = 0, step = -1; step !== 0; at += step) {
    const used = list.readBigUInt64LE(at + ENTRY.userTime) + list.readBigUInt64LE(at + ENTRY.kernelTime);
    ticks.set(list.readUInt32LE(at + ENTRY.pid), Number(used));
    step = list.readUInt32LE(at + ENTRY.next);
  }
  return ticks;
}
