// The supervisor's part for a desktop that has a compositor in place of Xvfb.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { MARK_FILE, type CompositorStart } from '../../desktop/headless.js';
import { HEADLESS_COMPOSITORS } from '../../desktop/registry.js';
import { LAYOUT_FILE, layoutWith } from '../../desktop/wayland/lent-layout.js';
import type { SupervisorSetup } from './protocol.js';

const SOCKET = 'wayland-0';

/** `env` has the desktop's folder and its session bus. Gives the variables that lead a program to the compositor. */
export async function startCompositor(
  { id, compositor, serverArgs }: SupervisorSetup,
  env: Readonly<Record<string, string | undefined>>,
): Promise<Record<string, string>> {
  const { name, ...screens } = compositor!;
  const folder = env.XDG_RUNTIME_DIR!;

  function write(file: string, text: string): void {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  }

  const run: CompositorStart['run'] = (program, args, variables) => {
    const child = spawn(program, args, { env: { ...env, ...variables }, stdio: ['ignore', 'pipe', 'pipe'] });
    let errors = '';
    child.stderr.on('data', (text: Buffer) => (errors = (errors + text.toString()).slice(-500)));
    const line = once(createInterface(child.stdout), 'line');
    const ended = new Promise((resolve) =>
      child.once('exit', resolve).once('error', (error) => resolve((errors = error.message))),
    );
    const failure = (): Error => new Error(`${program} has ended. ${errors.trim()}`);
    return {
      firstLine: async () => (await Promise.race([line, ended.then(() => Promise.reject(failure()))]))[0] as string,
      checkRunning() {
        if ((child.exitCode ?? child.signalCode) !== null) throw failure();
      },
    };
  };

  write(MARK_FILE, `${name} ${id}`);
  write(LAYOUT_FILE, layoutWith([]));
  const about = { ...screens, folder, socket: SOCKET, busAddress: env.DBUS_SESSION_BUS_ADDRESS!, serverArgs };
  return { ...(await HEADLESS_COMPOSITORS[name].start({ ...about, write, run })), WAYLAND_DISPLAY: SOCKET };
}
