// The process that owns a headless desktop. When its standard input closes, however its owner has ended, it ends the rest.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { DESKTOP_VARIABLE, HEADLESS_VARIABLES } from '../../desktop/headless.js';
import { followProcess } from '../../desktop/linux/launching.js';
import { HEADLESS_COMPOSITORS, openDesktop } from '../../desktop/registry.js';
import { attempt } from '../../engine/playback/held.js';
import { messageOf } from '../../errors.js';
import { delay, nowMs } from '../../timers.js';
import { startCompositor } from './compositor.js';
import { claimDisplay, noteDisplaysOf, type DisplayClaim } from './display-number.js';
import type { SupervisorReport, SupervisorSetup } from './protocol.js';
import { makeRuntimeFolder } from './runtime-folder.js';

const START_LIMIT_MS = 60_000;
const END_LIMIT_MS = 2000;
const POLL_MS = 10;

const setup = JSON.parse(process.argv[2]!) as SupervisorSetup;
const { id, compositor, serverArgs, manager, variables, setsStatus } = setup;
const own: Record<string, string> = {
  [DESKTOP_VARIABLE]: id,
  ...HEADLESS_VARIABLES,
  ...(compositor && { XDG_SESSION_TYPE: 'wayland', ...HEADLESS_COMPOSITORS[compositor.name].variables }),
  ...variables,
};
const family = followProcess(process.pid, `${DESKTOP_VARIABLE}=${id}`);
const env = (): NodeJS.ProcessEnv => ({ ...process.env, ...own });
let display: DisplayClaim | undefined;

/** Starts a server, and gives the line that it writes to descriptor 3 once it is ready. */
async function startServer(program: string, args: readonly string[]): Promise<string> {
  const child = spawn(program, args, { env: env(), stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  let errors = '';
  child.stderr!.on('data', (text: Buffer) => (errors = (errors + text.toString()).slice(-500)));
  const failure = once(child, 'close').then(() => Promise.reject(new Error(`${program} has ended. ${errors.trim()}`)));
  const [line] = (await Promise.race([once(createInterface(child.stdio[3] as Readable), 'line'), failure])) as string[];
  return line!;
}

/** Null if the call fails. */
const callBus = (name: string, object: string, ...call: string[]): Promise<unknown> =>
  promisify(execFile)('dbus-send', ['--session', '--print-reply', `--dest=${name}`, object, ...call], {
    env: env(),
  }).catch(() => null);

/** Gives variables to the services that the bus starts from now on. */
const tellServices = (variables: Record<string, string>): Promise<unknown> =>
  callBus(
    'org.freedesktop.DBus',
    '/org/freedesktop/DBus',
    'org.freedesktop.DBus.UpdateActivationEnvironment',
    `dict:string:string:${Object.entries(variables).flat()}`,
  );

const setSettingsBackend = (backend: string): Promise<unknown> => tellServices({ GSETTINGS_BACKEND: backend });

/** Starts the accessibility bus, which puts its address on the root window. `AT_SPI_BUS_ADDRESS` stays unset: some toolkits show no tree with it. */
async function startAccessibility(): Promise<void> {
  const callLauncher = (...call: string[]): Promise<unknown> => callBus('org.a11y.Bus', '/org/a11y/bus', ...call);
  // The launcher would write its status to the user's own settings.
  const maySetStatus = setsStatus && (await setSettingsBackend('memory'));
  if (!(await callLauncher('org.a11y.Bus.GetAddress')))
    throw new Error('there is no accessibility bus. Install the package at-spi2-core');
  if (!maySetStatus) return;
  await setSettingsBackend(process.env.GSETTINGS_BACKEND ?? 'dconf');
  for (const name of ['IsEnabled', 'ScreenReaderEnabled'])
    await callLauncher(
      'org.freedesktop.DBus.Properties.Set',
      'string:org.a11y.Status',
      `string:${name}`,
      'variant:boolean:true',
    );
}

async function startManager([program, ...args]: readonly string[]): Promise<ChildProcess> {
  const child = spawn(program!, args, { env: env(), stdio: 'ignore' });
  const desktop = await openDesktop({ name: 'x11', display: own.DISPLAY });
  try {
    while (!desktop.windows!.hasManager!()) {
      if (child.exitCode !== null) throw new Error(`${program} has ended`);
      await delay(POLL_MS);
    }
  } finally {
    desktop.close();
  }
  return child;
}

async function startXvfb(): Promise<string> {
  for (;;) {
    display = claimDisplay(display && display.number + 1);
    const name = `:${display.number}`;
    try {
      await startServer('Xvfb', [name, '-displayfd', '3', ...serverArgs, '-noreset', '-nolisten', 'tcp']);
      display.noteSocket();
      return name;
    } catch (error) {
      display.release();
      // A server with another /tmp, as in a container, can hold the number's abstract socket.
      if (!messageOf(error).includes('server already running')) throw error;
    }
  }
}

async function start(): Promise<SupervisorReport> {
  const folder = (own.XDG_RUNTIME_DIR = makeRuntimeFolder('mousewright-desktop-'));
  // The document portal would mount a folder here, which would outlast the desktop.
  fs.writeFileSync(path.join(folder, 'doc'), '');
  if (!compositor) own.DISPLAY = await startXvfb();
  own.DBUS_SESSION_BUS_ADDRESS = await startServer('dbus-daemon', [
    '--session',
    '--nofork',
    '--print-address=3',
    `--address=unix:dir=${folder}`,
  ]);
  const [, child] = await Promise.all([startAccessibility(), manager && startManager(manager)]);
  if (compositor) {
    const leads = await startCompositor(setup, env());
    Object.assign(own, leads);
    await tellServices(leads);
  }
  return { env: own, managerPid: child?.pid };
}

async function end(): Promise<never> {
  const others = (): number[] => family.pids().filter((pid) => pid !== process.pid);
  const removeDisplays = compositor && noteDisplaysOf(others());
  // Programs tidy up only on a signal that they can catch.
  for (const signals of [['SIGTERM', 'SIGCONT'], ['SIGKILL']]) {
    for (const pid of others()) for (const signal of signals) attempt(() => process.kill(pid, signal));
    for (const endMs = nowMs() + END_LIMIT_MS; others().length > 0 && nowMs() < endMs;) await delay(POLL_MS);
  }
  display?.release();
  removeDisplays?.();
  if (own.XDG_RUNTIME_DIR) fs.rmSync(own.XDG_RUNTIME_DIR, { recursive: true, force: true, maxRetries: 3 });
  process.exit();
}

process.stdout.on('error', () => {});
process.stdin.resume().once('close', () => void end());
process.once('SIGTERM', () => void end());
const tooLate = delay(START_LIMIT_MS).then(() =>
  Promise.reject(new Error(`it was not ready within ${START_LIMIT_MS} ms`)),
);
console.log(
  JSON.stringify(await Promise.race([start(), tooLate]).catch((error: unknown) => ({ error: messageOf(error) }))),
);
