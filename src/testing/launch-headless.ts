import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt } from '../engine/playback/held.js';
import type { App } from '../host/app.js';
import type { LaunchOptions } from '../host/launch.js';
import { openHost } from '../host/open.js';
import type { Host, HostOptions } from '../host/types.js';
import { checkOptions } from '../validate.js';
import { startDesktop, setupOf, type HeadlessOptions } from './headless/index.js';

const HOST_OPTIONS = ['plugin', 'pluginOptions', 'seed', 'report', 'defaultTimeoutMs'] as const;
const LAUNCH_OPTIONS = ['args', 'env', 'cwd', 'window', 'timeoutMs', 'signal'] as const;
const XDG_FOLDERS = { CONFIG: '.config', DATA: '.local/share', CACHE: '.cache', STATE: '.local/state' };

export type LaunchHeadlessOptions = LaunchOptions &
  HeadlessOptions &
  Pick<HostOptions, 'plugin' | 'pluginOptions' | 'seed' | 'report' | 'defaultTimeoutMs'>;

/** A program on a desktop of its own. `close` also ends the host and the desktop. */
export interface HeadlessApp extends App {
  readonly host: Host;
  /** The program's home folder. It is empty at the start, and is removed when this process exits. */
  readonly home: string;
}

const homes: string[] = [];

/** The folder outlasts the program, so that a test can read what that saves as it ends. */
function makeHome(): string {
  if (homes.length === 0)
    process.once('exit', () => homes.forEach((home) => attempt(() => fs.rmSync(home, { recursive: true }))));
  homes.push(fs.mkdtempSync(path.join(os.tmpdir(), 'mousewright-home-')));
  return homes.at(-1)!;
}

const pick = <T extends object, K extends keyof T>(options: T, names: readonly K[]): Pick<T, K> =>
  Object.fromEntries(names.flatMap((name) => (name in options ? [[name, options[name]]] : []))) as Pick<T, K>;

/** Starts a headless desktop with an empty home, a host on it, and the program. */
export async function launchHeadless(command: string, options: LaunchHeadlessOptions = {}): Promise<HeadlessApp> {
  checkOptions('options', options, ['size', 'compositor', ...HOST_OPTIONS, ...LAUNCH_OPTIONS]);
  const [setup, home] = [setupOf(pick(options, ['size', 'compositor'])), makeHome()];
  const folders = Object.entries(XDG_FOLDERS).map(([name, folder]) => [`XDG_${name}_HOME`, path.join(home, folder)]);
  // The services that the session bus starts, such as those that keep settings, get the same home.
  const desktop = await startDesktop({ ...setup, variables: { HOME: home, ...Object.fromEntries(folders) } });
  let host: Host | undefined;
  const closeRest = (): Promise<void> => Promise.resolve(host?.close()).finally(desktop.close);
  try {
    host = await openHost({ ...pick(options, HOST_OPTIONS), desktop });
    const app = await host.launch(command, pick(options, LAUNCH_OPTIONS));
    const closeProgram = app.close;
    const close: App['close'] = (closing) => closeProgram(closing).finally(closeRest);
    return Object.assign(app, { host, home, close });
  } catch (error) {
    await closeRest();
    throw error;
  }
}
