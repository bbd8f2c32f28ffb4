import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startSession } from './session.js';
import { must, until } from './tools.js';

/**
 * The first output lies where the other desktops' primary monitor does. Both are small, since sway draws them in software.
 * Its width divides by the tests' scales, and by 8, to which XWayland rounds it down.
 */
const OUTPUTS = ['resolution 1032x780 position 1280 0', 'resolution 1280x600 position 0 0'];
const placeOutput = (output, i) => `output HEADLESS-${i + 1} ${output}`;

const NOBODY = 65534;

/** Starts a private, headless sway with XWayland, whose windows float. */
export async function startSway({ outputs = OUTPUTS } = {}) {
  const session = await startSession();
  const { home, env } = session;
  const [file, report] = ['config', 'env'].map((name) => path.join(home, name));
  const lines = [
    ...outputs.map(placeOutput),
    'xwayland force',
    `exec xhost +si:localuser:${os.userInfo().username}`,
    'for_window [title=".*"] floating enable',
    `exec env > ${report}.new && mv ${report}.new ${report}`,
  ];
  fs.writeFileSync(file, lines.join('\n'));
  // sway refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) {
    fs.chownSync(home, NOBODY, NOBODY);
    fs.mkdirSync('/tmp/.X11-unix', { recursive: true });
    fs.chmodSync('/tmp/.X11-unix', 0o1777);
  }
  const headless = { WLR_BACKENDS: 'headless', WLR_RENDERER: 'pixman', WLR_HEADLESS_OUTPUTS: `${outputs.length}` };
  const compositor = session.keep(
    spawn('sway', ['-c', file], {
      env: { ...env, ...headless, WLR_LIBINPUT_NO_DEVICES: '1' },
      stdio: 'ignore',
      ...user,
    }),
  );
  await until('sway', () => fs.existsSync(report));
  for (const [, name, value] of fs.readFileSync(report, 'utf8').matchAll(/^(SWAYSOCK|WAYLAND_DISPLAY|DISPLAY)=(.*)/gm))
    env[name] = value;
  await until('XWayland', () =>
    must('xprop', ['-root'], { env }).then(
      (text) => /WM_CHECK/.test(text),
      () => false,
    ),
  );
  // The accessibility bus then announces itself on XWayland, where Qt looks for it.
  await must('dbus-update-activation-environment', ['DISPLAY'], { env });
  return { env, compositor, stop: session.stop };
}

export const swaymsg = async (message, env = process.env) =>
  JSON.parse(await must('swaymsg', ['-r', ...[message].flat()], { env }));

/** Gives the default outputs their sizes and places again. */
export const restoreOutputs = () => swaymsg(OUTPUTS.map(placeOutput).join(', '));

/** The windows in sway's tree. */
export async function swayWindows(env) {
  const below = (node) => (node.pid ? [node] : [...node.nodes, ...node.floating_nodes].flatMap(below));
  return below(await swaymsg(['-t', 'get_tree'], env));
}
