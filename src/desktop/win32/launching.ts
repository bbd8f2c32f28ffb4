import type { ProcessesPort, ProcessFamily } from '../ports/index.js';
import { resolveCommand } from './commands.js';
import { bind, kernel32, POINTER_BYTES, user32 } from './libs/index.js';
import { pidOf, processName } from './windows/processes.js';
import { cpuTicksUnderWine } from './wine/process-times.js';

const TH32CS_SNAPPROCESS = 0x2;
const SYNCHRONIZE = 0x00100000;
const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
const ACCESS = SYNCHRONIZE | PROCESS_QUERY_LIMITED_INFORMATION;
/** A `FILETIME` counts in 100 ns. */
const TICKS_PER_MS = 10_000;
const WAIT_TIMEOUT = 0x102;
/** A `PROCESSENTRY32W`, whose fourth field is as wide as a pointer. */
const ENTRY = POINTER_BYTES === 8 ? { bytes: 568, pid: 8, parent: 32 } : { bytes: 556, pid: 8, parent: 24 };

const toolhelp = bind('kernel32.dll', {
  CreateToolhelp32Snapshot: 'h:uu',
  GetProcessTimes: 'i:hpppp',
  Process32FirstW: 'i:hp',
  Process32NextW: 'i:hp',
});

function readProcesses(): { pid: number; parent: number }[] {
  const snapshot = toolhelp.CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
  const entry = Buffer.alloc(ENTRY.bytes);
  entry.writeUInt32LE(ENTRY.bytes);
  const processes = [];
  for (let more = toolhelp.Process32FirstW(snapshot, entry); more; more = toolhelp.Process32NextW(snapshot, entry))
    processes.push({ pid: entry.readUInt32LE(ENTRY.pid), parent: entry.readUInt32LE(ENTRY.parent) });
  kernel32.CloseHandle(snapshot);
  return processes;
}

function cpuTicksOf(handle: number): number {
  const times = Array.from({ length: 4 }, () => new BigUint64Array(1));
  toolhelp.GetProcessTimes(handle, ...times);
  return Number(times[2]![0]! + times[3]![0]!);
}

/** Windows does not give a process's id to another while a handle to it is open, so each member's handle is kept. */
function follow(first: number): ProcessFamily {
  const handles = new Map([[first, kernel32.OpenProcess(ACCESS, 0, first)]]);
  // A process that is older than the family can name a member as its parent, if that parent's id has been used again.
  const before = readProcesses();
  const strangers = new Set(
    before.filter(({ parent }) => parent !== first).map(({ pid, parent }) => `${pid} ${parent}`),
  );
  return {
    pids() {
      // Wine starts the desktop's process as a child of the first program that needs it, and all programs share it.
      const desktop = pidOf(user32.GetDesktopWindow());
      const all = readProcesses().filter(({ pid, parent }) => pid !== desktop && !strangers.has(`${pid} ${parent}`));
      for (const member of handles.keys())
        for (const { pid, parent } of all)
          if (parent === member && !handles.has(pid)) handles.set(pid, kernel32.OpenProcess(ACCESS, 0, pid));
      return [...handles].flatMap(([pid, handle]) =>
        handle && kernel32.WaitForSingleObject(handle, 0) === WAIT_TIMEOUT ? pid : [],
      );
    },
    cpuMs() {
      const listed = cpuTicksUnderWine();
      const ticks = [...handles].map(([pid, handle]) => (listed ? (listed.get(pid) ?? 0) : cpuTicksOf(handle)));
      return ticks.reduce((sum, each) => sum + each, 0) / TICKS_PER_MS;
    },
    nameOf: processName,
    close() {
      for (const handle of handles.values()) if (handle) kernel32.CloseHandle(handle);
      handles.clear();
    },
  };
}

export const win32Processes: ProcessesPort = { resolve: resolveCommand, environment: () => ({}), follow };
