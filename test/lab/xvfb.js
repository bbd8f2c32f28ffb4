import { spawn } from 'node:child_process';
import path from 'node:path';
import { startDesktop } from '../../dist/src/testing/headless/index.js';
import { PLAIN_SETTINGS, foldersIn } from './session.js';
import { must, root, run, until } from './tools.js';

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
 * It has buses and a home folder of its own. `without` names an extension to leave out.
 */
export async function startXvfb({
  windowManager,
  compositor = false,
  oneMonitor = false,
  twoScreens = false,
  without,
  setsStatus,
} = {}) {
  const screens = (twoScreens ? [0, 1] : [0]).flatMap((i) => [
    '-screen',
    `${i}`,
    `${oneMonitor ? 1920 : 3200}x1080x24`,
  ]);
  const desktop = await startDesktop({
    serverArgs: [...screens, ...(without ? ['-extension', without] : [])],
    manager: null,
    setsStatus,
  });
  const home = desktop.env.XDG_RUNTIME_DIR;
  const env = { ...desktop.env, ...PLAIN_SETTINGS, ...foldersIn(home) };
  for (const name of [
    'QT_LINUX_ACCESSIBILITY_ALWAYS_ON',
    'QT_ACCESSIBILITY',
    'ACCESSIBILITY_ENABLED',
    'GNOME_ACCESSIBILITY',
    'GTK_MODULES',
  ])
    delete env[name];
  if (!oneMonitor) {
    await must('xrandr', ['--setmonitor', '*MAIN', '1920/500x1080/280+1280+0', 'screen'], { env });
    await must('xrandr', ['--setmonitor', 'LEFT', '1280/340x1024/270+0+0', 'none'], { env });
  }

  // The manager starts here, after the monitors are set. The desktop ends it with all else that has its environment.
  const start = (program, args) => spawn(program, args, { env, stdio: 'ignore' });
  // Like Windows' own compositor, xcompmgr keeps the picture of a covered window.
  if (compositor) start('xcompmgr', ['-a']);
  const manager = windowManager && start(windowManager, MANAGERS[windowManager]);
  if (windowManager) {
    const [tool, args, ready] =
      windowManager === 'twm' ? ['xwininfo', ['-events'], /SubstructureRedirect/] : ['xprop', [], /CURRENT_DESKTOP\(/];
    await until(windowManager, async () => ready.test((await run(tool, ['-root', ...args], { env })).stdout));
  }
  return { display: env.DISPLAY, env, manager, stop: desktop.close };
}
