import { existsSync, readFileSync, readdirSync } from 'node:fs';
import os from 'node:os';
import { nowMs } from '../../timers.js';
import { LAUNCH_VARIABLE, type ProcessesPort, type ProcessFamily } from '../ports/index.js';
import { isIdle, processName } from './processes.js';

const JAVA_BRIDGES = ['/usr/share/java/java-atk-wrapper.jar', '/usr/lib64/java-atk-wrapper/java-atk-wrapper.jar'];

/** The variables that make each toolkit show its accessibility tree. */
export function accessibilityEnvironment(): Record<string, string | undefined> {
  const modules = new Set([...(process.env.GTK_MODULES?.split(':') ?? []), 'gail', 'atk-bridge']);
  return {
    NO_AT_BRIDGE: undefined,
    GTK_A11Y: undefined,
    // GTK 2 needs these modules, and later versions pass over them.
    GTK_MODULES: [...modules].filter(Boolean).join(':'),
    QT_LINUX_ACCESSIBILITY_ALWAYS_ON: '1',
    QT_ACCESSIBILITY: '1',
    ACCESSIBILITY_ENABLED: '1',
    GNOME_ACCESSIBILITY: '1',
    SAL_USE_VCLPLUGIN: process.env.SAL_USE_VCLPLUGIN ?? 'gtk3',
    JAVA_TOOL_OPTIONS: withJavaBridge(process.env.JAVA_TOOL_OPTIONS),
  };
}

/** Java does not start if it is told to load a bridge that is not there. */
function withJavaBridge(options: string | undefined): string | undefined {
  const jar = JAVA_BRIDGES.find((file) => existsSync(file));
  if (!jar || options?.includes('assistive_technologies')) return options;
  const bridge = `-Xbootclasspath/a:${jar} -Djavax.accessibility.assistive_technologies=org.GNOME.Accessibility.AtkWrapper`;
  return options ? `${options} ${bridge}` : bridge;
}

function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}

/** A process id can be used again, so a process is known by its id and its time of starting. */
function readProcesses(): { pid: number; parent: number; session: number; identity: string }[] {
  return readdirSync('/proc').flatMap((name) => {
    const pid = Number(name);
    const [state, parent, , session, ...rest] = pid ? readStat(pid) : [];
    return state && state !== 'Z'
      ? { pid, parent: Number(parent), session: Number(session), identity: `${pid} ${rest[15]}` }
      : [];
  });
}

/** Linux counts times in hundredths of a second. */
const TICK_MS = 10;
/** A thread that some input has started can be this much older than the end of the action that has sent the input. */
const ACTION_MS = 250;
/** The calls in which event loops wait on x86-64, by their numbers: which argument is the timeout, in ms or behind a pointer. */
const EVENT_WAITS: Readonly<Record<string, { timeout: number; isPointer?: boolean }>> = {
  7: { timeout: 3 }, // poll
  23: { timeout: 5, isPointer: true }, // select
  202: { timeout: 4, isPointer: true }, // futex
  232: { timeout: 4 }, // epoll_wait
  270: { timeout: 5, isPointer: true }, // pselect6
  271: { timeout: 3, isPointer: true }, // ppoll
  281: { timeout: 4 }, // epoll_pwait
};

/** The fields of a `stat` file that follow the name, from the state on. */
function readStat(pid: number, file: string = 'stat'): string[] {
  const stat = read(pid, file);
  return stat.slice(stat.lastIndexOf(')') + 2).split(' ');
}

function cpuMsOf(pid: number): number {
  const [user = 0, kernel = 0] = readStat(pid).slice(11, 13).map(Number);
  return TICK_MS * (user + kernel);
}

function hasWaitingThread(pid: number, maxAgeMs: number): boolean {
  const bootAgeMs = 1000 * os.uptime();
  const isWaiting = (thread: string): boolean => {
    const stat = readStat(pid, `task/${thread}/stat`);
    const isNew = bootAgeMs - TICK_MS * Number(stat[19]) <= maxAgeMs + ACTION_MS;
    return isNew && (stat[0] === 'D' || read(pid, `task/${thread}/wchan`).includes('nanosleep'));
  };
  try {
    return readdirSync(`/proc/${pid}/task`).some(isWaiting);
  } catch {
    return false;
  }
}

/** Where the call cannot be read, a process in its event loop counts as waiting for input. */
function waitOf(pid: number, withinMs: number): ReturnType<NonNullable<ProcessFamily['waitOf']>> {
  const words = process.arch === 'x64' ? read(pid, 'syscall').split(' ') : [];
  const wait = EVENT_WAITS[words[0]!];
  if (!wait) return isIdle(pid) ? 'input' : 'other';
  const timeout = BigInt(words[wait.timeout]!);
  const timeoutMs = Number(BigInt.asIntN(32, timeout));
  return (wait.isPointer ? timeout !== 0n : timeoutMs >= 0 && timeoutMs <= withinMs) ? 'timer' : 'input';
}

/**
 * The family of a process that leads a session of its own. A descendant can leave the session, lose its parent or
 * overwrite its environment, so each of the three marks counts, and a member that was once seen stays one.
 */
export function followProcess(leader: number, setting: string): ProcessFamily {
  const members = new Set<string>();
  const strangers = new Set<string>();
  let sessionLives = true;
  const family: ProcessFamily = {
    pids() {
      const all = readProcesses();
      sessionLives &&= all.some(({ session }) => session === leader);
      for (const { pid, session, identity } of all) {
        if (members.has(identity) || strangers.has(identity)) continue;
        const isMember = (sessionLives && session === leader) || read(pid, 'environ').split('\0').includes(setting);
        (isMember ? members : strangers).add(identity);
      }
      const pids = new Set(all.filter(({ identity }) => members.has(identity)).map(({ pid }) => pid));
      for (const pid of pids)
        for (const child of all) if (child.parent === pid && members.add(child.identity)) pids.add(child.pid);
      return [...pids];
    },
    cpuMs: () => family.pids().reduce((sum, pid) => sum + cpuMsOf(pid), 0),
    waitsForWorkBegunAfter: (timeMs) => family.pids().some((pid) => hasWaitingThread(pid, nowMs() - timeMs)),
    nameOf: processName,
    waitOf,
    close() {},
  };
  return family;
}

export const createLinuxProcesses = (desktopEnvironment: Record<string, string | undefined>): ProcessesPort => ({
  environment: () => ({ ...accessibilityEnvironment(), ...desktopEnvironment }),
  follow: (pid, launchId) => followProcess(pid, `${LAUNCH_VARIABLE}=${launchId}`),
});
