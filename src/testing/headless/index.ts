import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Size } from '../../contract.js';
import { headlessAddresses, SESSION_VARIABLES, type HeadlessDesktop } from '../../desktop/headless.js';
import { accessibilityEnvironment } from '../../desktop/linux/launching.js';
import { HEADLESS_COMPOSITORS } from '../../desktop/registry.js';
import { MousewrightError } from '../../errors.js';
import { checkChoice, checkOptions, checkSize } from '../../validate.js';
import type { SupervisorReport, SupervisorSetup } from './protocol.js';

export interface HeadlessOptions {
  /** Default 1920×1080. */
  size?: Size;
  /** A Wayland compositor, in place of Xvfb. A host on it has the backend of the same name. */
  compositor?: 'kwin' | 'gnome';
}

const SUPERVISOR = fileURLToPath(new URL('./supervisor.js', import.meta.url));

/** Each program that is needed, and Debian's package for it. */
const NEEDED = { 'dbus-daemon': 'dbus', 'dbus-send': 'dbus' };

/** The first of these that is installed is used. */
const WINDOW_MANAGERS = [
  ['openbox', '--sm-disable'],
  ['xfwm4', '--compositor=off', '--sm-client-disable'],
  ['metacity', '--sm-disable', '--compositor=none'],
  ['icewm'],
  ['fluxbox'],
];

const isInstalled = (program: string): boolean =>
  (process.env.PATH ?? '').split(path.delimiter).some((folder) => fs.existsSync(path.join(folder, program)));

/** The way of the project's own tests to other servers and managers. It is not public. */
export async function startDesktop(
  setup: Omit<SupervisorSetup, 'id'>,
): Promise<HeadlessDesktop & { readonly managerPid?: number }> {
  if (process.platform !== 'linux') throw new MousewrightError('UNSUPPORTED', 'A headless desktop needs Linux.');
  const { compositor } = setup;
  const server = compositor ? HEADLESS_COMPOSITORS[compositor.name].needs : { Xvfb: 'xvfb' };
  const missing = Object.entries({ ...server, ...NEEDED }).find(([program]) => !isInstalled(program));
  if (missing)
    throw new MousewrightError(
      'NO_DESKTOP',
      `A headless desktop needs ${missing[0]}. Install the package ${missing[1]}.`,
    );

  const removed = Object.fromEntries(SESSION_VARIABLES.map((name) => [name, undefined]));
  // The supervisor has a session of its own, so that a signal to this process's group leaves it to tidy up.
  const supervisor = spawn(process.execPath, [SUPERVISOR, JSON.stringify({ ...setup, id: randomUUID() })], {
    env: { ...process.env, ...removed, NODE_OPTIONS: undefined },
    stdio: ['pipe', 'pipe', 'ignore'],
    detached: true,
  });
  const ended = once(supervisor, 'exit');
  const [line = '{"error":"its supervisor has ended"}'] = (await Promise.race([
    once(createInterface(supervisor.stdout), 'line'),
    ended.then(() => []),
  ])) as string[];
  const { env: own, managerPid, error } = JSON.parse(line) as SupervisorReport;
  async function close(): Promise<void> {
    supervisor.ref();
    supervisor.stdin.destroy();
    await ended;
  }
  if (!own) throw (await close(), new MousewrightError('NO_DESKTOP', `The headless desktop did not start: ${error}.`));

  for (const handle of [supervisor, supervisor.stdin, supervisor.stdout])
    (handle as unknown as { unref(): void }).unref();
  const changes = { ...removed, ...own };
  const entries = Object.entries({ ...process.env, ...accessibilityEnvironment(), ...changes }).filter(
    ([, value]) => value !== undefined,
  );
  const desktop = {
    env: Object.fromEntries(entries) as Record<string, string>,
    managerPid,
    close,
    [Symbol.asyncDispose]: close,
  };
  headlessAddresses.set(desktop, { name: compositor?.name ?? 'x11', display: own.DISPLAY, environment: changes });
  return desktop;
}

export function setupOf(options: HeadlessOptions): Omit<SupervisorSetup, 'id'> {
  const { size = { width: 1920, height: 1080 }, compositor } = checkOptions('options', options, ['size', 'compositor']);
  const { width, height } = checkSize('size', size);
  if (compositor !== undefined) {
    const name = checkChoice('compositor', compositor, ['kwin', 'gnome']);
    return {
      setsStatus: true,
      compositor: { name, size: { width, height }, monitors: 1 },
      serverArgs: [],
      manager: null,
    };
  }
  return {
    setsStatus: true,
    serverArgs: ['-screen', '0', `${width}x${height}x24`],
    manager: WINDOW_MANAGERS.find(([program]) => isInstalled(program!)) ?? null,
  };
}

/** Starts Xvfb and a window manager if one is installed, or else a compositor; and a session bus and an accessibility bus. All end with this process. */
export async function startHeadlessDesktop(options: HeadlessOptions = {}): Promise<HeadlessDesktop> {
  return startDesktop(setupOf(options));
}
