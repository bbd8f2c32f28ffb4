import { readFileSync, readdirSync } from 'node:fs';
import { LAUNCH_VARIABLE, type ProcessesPort, type ProcessFamily } from '../ports/index.js';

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
  };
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
    const stat = pid ? read(pid, 'stat') : '';
    const [state, parent, , session, ...rest] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return stat && state !== 'Z'
      ? { pid, parent: Number(parent), session: Number(session), identity: `${pid} ${rest[15]}` }
      : [];
  });
}

/** Linux counts a process's time in hundredths of a second: first that in user mode, then that in the kernel. */
function cpuMsOf(pid: number): number {
  const stat = read(pid, 'stat');
  const [user = 0, kernel = 0] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11, 13)
    .map(Number);
  return 10 * (user + kernel);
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
    close() {},
  };
  return family;
}

export const createLinuxProcesses = (desktopEnvironment: Record<string, string | undefined>): ProcessesPort => ({
  environment: () => ({ ...accessibilityEnvironment(), ...desktopEnvironment }),
  follow: (pid, launchId) => followProcess(pid, `${LAUNCH_VARIABLE}=${launchId}`),
});
