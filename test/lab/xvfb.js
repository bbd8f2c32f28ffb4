import { spawn } from 'node:child_process';
import path from 'node:path';
import { PLAIN_SETTINGS, end, firstLine, startSession } from './session.js';
import { headlessEnv, must, root, run, until } from './tools.js';

const MANAGERS = {
  openbox: [],
  xfwm4: ['--compositor=on', '--vblank=off', '--sm-client-disable'],
  i3: ['-c', path.join(root, 'test/lab/i3.config')],
  metacity: ['--sm-disable', '--compositor=xrender'],
  twm: ['-f', path.join(root, 'test/lab/twmrc')],
};

/** Those that follow EWMH. twm stands for the others. */
export const WINDOW_MANAGERS = ['openbox', 'xfwm4', 'i3', 'metacity'];

/**
 * Starts a private X server with a 1280×1024 monitor left of a 1920×1080 primary one.
 * With a window manager it also has a session bus and a home folder of its own. `without` names an extension to leave out.
 */
export async function startXvfb({
  windowManager,
  compositor = false,
  oneMonitor = false,
  twoScreens = false,
  without,
} = {}) {
  const screens = (twoScreens ? [0, 1] : [0]).flatMap((i) => [
    '-screen',
    `${i}`,
    `${oneMonitor ? 1920 : 3200}x1080x24`,
  ]);
  const server = spawn(
    'Xvfb',
    ['-displayfd', '3', ...screens, ...(without ? ['-extension', without] : []), '-noreset', '-nolisten', 'tcp'],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    },
  );
  const display = `:${await firstLine(server.stdio[3])}`;
  const env = { ...headlessEnv(), DISPLAY: display, ...PLAIN_SETTINGS };
  if (!oneMonitor) {
    await must('xrandr', ['--setmonitor', '*MAIN', '1920/500x1080/280+1280+0', 'screen'], { env });
    await must('xrandr', ['--setmonitor', 'LEFT', '1280/340x1024/270+0+0', 'none'], { env });
  }

  const children = [server];
  const start = (program, args) => children[children.push(spawn(program, args, { env, stdio: 'ignore' })) - 1];
  // Like Windows' own compositor, it keeps the picture of a covered window.
  if (compositor) start('xcompmgr', ['-a']);
  let manager;
  let session;
  if (windowManager) {
    session = await startSession({ DISPLAY: display });
    Object.assign(env, session.env);
    manager = start(windowManager, MANAGERS[windowManager]);
    const [tool, args, ready] =
      windowManager === 'twm' ? ['xwininfo', ['-events'], /SubstructureRedirect/] : ['xprop', [], /CURRENT_DESKTOP\(/];
    await until(windowManager, async () => ready.test((await run(tool, ['-root', ...args], { env })).stdout));
  }
  return {
    display,
    env,
    manager,
    async stop() {
      for (const child of children.toReversed()) await end(child);
      await session?.stop();
    },
  };
}
