import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { makeRuntimeFolder } from '../../dist/src/testing/headless/runtime-folder.js';
import { headlessEnv } from './tools.js';

export async function end(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill('SIGCONT');
  child.kill();
  await once(child, 'exit');
}

export const firstLine = async (stream) => (await once(createInterface(stream), 'line'))[0];

export const PLAIN_SETTINGS = { LANG: 'C.UTF-8', NO_AT_BRIDGE: '1', GSETTINGS_BACKEND: 'memory' };

export const foldersIn = (home) =>
  Object.fromEntries(
    ['CONFIG_HOME', 'CACHE_HOME', 'DATA_HOME', 'STATE_HOME', 'RUNTIME_DIR'].map((name) => [`XDG_${name}`, home]),
  );

/** A session bus and a home folder of their own. `stop` ends them, and each process given to `keep`. */
export async function startSession(settings = {}) {
  const home = makeRuntimeFolder('mousewright-home-');
  const env = { ...headlessEnv(), ...PLAIN_SETTINGS, ...foldersIn(home), ...settings };
  const children = [];
  const keep = (child) => (children.push(child), child);
  const stdio = ['ignore', 'pipe', 'ignore'];
  const bus = keep(spawn('dbus-daemon', ['--session', '--nofork', '--print-address'], { env, stdio }));
  env.DBUS_SESSION_BUS_ADDRESS = await firstLine(bus.stdout);
  return {
    home,
    env,
    keep,
    async stop() {
      for (const child of children.toReversed()) await end(child);
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
