// Runs every suite that this machine can run, each on a desktop of its own, and names those that it cannot.
// Arguments narrow it down: `npm test -- wine dll` runs the files whose suite and path hold every word.
// `--all` adds the combinations that mostly repeat what another suite shows.
import fs from 'node:fs';
import path from 'node:path';
import { startSway } from './lab/sway.js';
import { headlessEnv, root, run, which } from './lab/tools.js';
import { prepareWine, startWine } from './lab/wine.js';
import { emulates32Bit } from './lab/wine-loader.js';
import { WINDOW_MANAGERS, startXvfb } from './lab/xvfb.js';
import { COMPILERS, buildDlls } from './support/dlls.js';

const FILE_LIMIT_S = 420;
process.env.TAP_TIMEOUT = String(FILE_LIMIT_S - 20);
const limits = { cwd: root, timeout: FILE_LIMIT_S * 1000 };

const tests = (...folders) =>
  folders
    .flatMap((folder) => fs.readdirSync(path.join(root, 'test', folder)).map((name) => `test/${folder}/${name}`))
    .filter((file) => file.endsWith('.test.js'));

const all = process.argv.includes('--all');
/** The files whose names hold one of `names`, or with `--all`, every one. */
const chiefly = (files, ...names) => files.filter((file) => all || names.some((name) => file.includes(`/${name}.`)));

const here = (env) => ({
  node: (file) => run(process.execPath, [file], { ...limits, env: { ...headlessEnv(), ...env } }),
  stop() {},
});
const headless = () => here({ MOUSEWRIGHT_TEST_DESKTOP: 'simulated' });

async function x11(options) {
  const { env, manager, stop } = await startXvfb(options);
  const about = manager && {
    MOUSEWRIGHT_TEST_MANAGER: options.windowManager,
    MOUSEWRIGHT_TEST_MANAGER_PID: manager.pid,
  };
  return { ...here({ ...env, ...about, MOUSEWRIGHT_TEST_DESKTOP: 'x11' }), stop };
}

async function sway({ native = false } = {}) {
  const { env, stop } = await startSway();
  return { ...here({ ...env, MOUSEWRIGHT_TEST_DESKTOP: 'sway', MOUSEWRIGHT_TEST_NATIVE: Number(native) }), stop };
}

let wineParts;
/** Fetches and builds once, however many lanes ask. */
const prepare = () => (wineParts ??= Promise.all([prepareWine(), buildDlls(['x64', 'ia32'])]));

async function wine(prefix, { dpi, compositor, arch = 'x64' } = {}) {
  await prepare();
  const lab = await startWine({ dpi, prefix, compositor });
  return {
    node: (file) => lab.node([file], { ...limits, arch, env: { MOUSEWRIGHT_TEST_DESKTOP: 'win32' } }),
    stop: lab.stop,
  };
}

const X11 = ['Xvfb', 'xrandr', 'xprop', 'openbox', 'dbus-daemon'];
const SWAY = ['sway', 'Xwayland', 'xhost', 'xprop', 'dbus-daemon', 'python3'];
const WINE = ['Xvfb', 'xrandr', 'xcompmgr', 'xdotool', 'wine', ...Object.values(COMPILERS)];
if (emulates32Bit) WINE.push('qemu-i386');
const ON_DEBIAN = 'sudo .ci/install-packages';

/** What the window manager hardly bears on. i3 publishes no frame, and xfwm4 gives GTK its shadows. */
const ONLY_UNDER = {
  'test/toolkits/names.test.js': ['xfwm4', 'i3'],
  'test/toolkits/pictures.test.js': ['openbox'],
};

const LINUX_SUITES = [
  {
    name: 'wine',
    needs: WINE,
    open: wine,
    files: [
      ...chiefly(tests('real'), 'playback'),
      ...tests('win32', 'dll'),
      'test/wine/physical-input.test.js',
      'test/wine/notepad.test.js',
      'test/wine/winemine.test.js',
      'test/wine/names.test.js',
    ],
  },
  {
    name: 'wine',
    needs: WINE,
    open: wine,
    files: [...tests('conformance'), 'test/unit/golden.test.js', ...chiefly(['test/unit/plugins.test.js'])],
  },
  {
    name: 'installed on x11 and wine',
    needs: [...X11, ...WINE, 'git', 'chromium'],
    open: (prefix) =>
      prepare().then(() => here({ MOUSEWRIGHT_TEST_PREFIX: prefix, MOUSEWRIGHT_TEST_ALL: Number(all) })),
    files: tests('installed'),
  },
  {
    name: 'x11 with openbox',
    long: true,
    needs: X11,
    open: () => x11({ windowManager: 'openbox' }),
    files: tests('conformance', 'real'),
  },
  ...WINDOW_MANAGERS.map((windowManager) => ({
    name: `real programs with ${windowManager}`,
    needs: [...X11, windowManager, 'xterm', 'wmctrl', 'python3', 'galculator'],
    open: () => x11({ windowManager, oneMonitor: true }),
    files: tests('toolkits').filter((file) => !ONLY_UNDER[file] || ONLY_UNDER[file].includes(windowManager)),
  })),
  ...WINDOW_MANAGERS.slice(1).map((windowManager) => ({
    name: `x11 with ${windowManager}`,
    needs: [...X11, windowManager],
    open: () => x11({ windowManager }),
    files: chiefly(['test/conformance/contract.test.js', 'test/conformance/input.test.js']),
  })),
  {
    name: 'sway with xwayland windows',
    needs: SWAY,
    open: () => sway(),
    files: chiefly(tests('conformance', 'real'), 'contract', 'input', 'listening', 'windows').filter(
      (file) => !file.includes('/cli.'),
    ),
  },
  {
    name: 'sway with native windows',
    long: true,
    needs: SWAY,
    open: () => sway({ native: true }),
    files: [
      ...tests('conformance').filter((file) => !file.includes('listening')),
      ...chiefly(tests('real'), 'process-end'),
    ],
  },
  ...tests('sway').map((file) => ({
    name: 'sway itself',
    long: true,
    needs: [...SWAY, 'galculator', 'Xvfb'],
    open: () => sway(),
    files: [file],
  })),
  {
    name: 'portal on mutter',
    needs: ['mutter', 'pipewire', 'wireplumber', 'dbus-daemon', 'python3'],
    open: headless,
    files: ['test/blind/portal.test.js'],
  },
  {
    name: 'uinput in qemu',
    needs: ['qemu-system-x86_64', 'busybox', 'apt-get'],
    open: headless,
    files: ['test/blind/uinput.test.js'],
  },
  {
    name: 'pages',
    needs: [...X11, 'chromium', 'galculator'],
    open: () => x11({ windowManager: 'openbox', oneMonitor: true }),
    // The editor's test also runs from the installed package.
    files: chiefly(tests('pages'), 'record'),
  },
  {
    name: 'x11 without a window manager',
    needs: X11,
    open: () => x11(),
    files: chiefly(tests('conformance'), 'safety', 'windows'),
  },
  {
    name: 'x11 servers and chromium',
    long: true,
    needs: [...X11, 'chromium', 'setxkbmap', 'xmodmap', 'xinput', 'xterm', 'twm'],
    open: headless,
    files: tests('x11'),
  },
  {
    name: `wine, 32-bit node${emulates32Bit ? ' in qemu' : ''}`,
    needs: WINE,
    open: (prefix) => wine(prefix, { arch: 'ia32' }),
    files: [
      ...tests('dll'),
      ...chiefly(['test/win32/clock.test.js', 'test/conformance/listening.test.js', 'test/unit/golden.test.js']),
    ],
  },
  {
    name: 'wine without a compositor',
    needs: WINE,
    open: (prefix) => wine(prefix, { compositor: false }),
    files: ['test/wine/uncomposited.test.js'],
  },
  {
    name: 'wine at 150%',
    needs: WINE,
    open: (prefix) => wine(prefix, { dpi: 144 }),
    files: ['test/wine/scaling.test.js'],
  },
].map((suite) => ({ ...suite, remedy: ON_DEBIAN }));

const windows = () => here({ MOUSEWRIGHT_TEST_DESKTOP: 'win32' });
const WINDOWS_SUITES = [
  { name: 'windows', needs: [], open: windows, files: tests('conformance', 'real', 'win32') },
  {
    name: 'windows dlls',
    needs: [COMPILERS.x64],
    remedy: 'choco install mingw',
    open: () => buildDlls(['x64']).then(windows),
    files: tests('dll'),
  },
];

const suites = [
  { name: 'simulated', needs: [], open: headless, files: tests('unit', 'conformance') },
  ...(process.platform === 'win32' ? WINDOWS_SUITES : LINUX_SUITES),
];
const words = process.argv.slice(2).filter((word) => word !== '--all');
const totals = { passed: 0, failed: 0 };
const skipped = new Set();

function report(label, { code, stdout, stderr }, seconds) {
  const count = (pattern) => Number(pattern.exec(stdout.slice(stdout.lastIndexOf('# { total')))?.[1] ?? 0);
  const passed = count(/pass: (\d+)/);
  const ok = code === 0 && passed > 0;
  totals.passed += passed;
  totals.failed += ok ? 0 : Math.max(1, count(/fail: (\d+)/));
  console.log(`${ok ? 'ok    ' : 'FAILED'} ${label} (${passed} assertions, ${seconds.toFixed(1)} s)`);
  if (!ok) console.log(`${stdout.replace(/^\s*ok .*\n/gm, '')}${stderr}exit: ${code}`);
}

async function runSuite({ name, needs, remedy, open, files }, prefix) {
  const chosen = files.filter((file) => words.every((word) => `${name} ${file}`.includes(word)));
  if (chosen.length === 0) return;
  const missing = [...new Set(needs)].filter((program) => !which(program));
  if (missing.length > 0) {
    skipped.add(`Skipped "${name}": no ${missing.join(', ')}. To enable it: ${remedy}`);
    return;
  }
  const lab = await open(prefix);
  try {
    for (const file of chosen) {
      const startMs = performance.now();
      report(`${name}: ${file}`, await lab.node(file), (performance.now() - startMs) / 1000);
    }
  } finally {
    await lab.stop();
  }
}

const keepsCoreBusy = ({ needs }) => needs.length === 0 || needs.includes('wine');
const [heavy, light] = [suites.filter(keepsCoreBusy), suites.filter((suite) => !keepsCoreBusy(suite))];
// The lanes end together if the long suites start first.
light.sort((a, b) => Number(b.long ?? false) - Number(a.long ?? false));
async function drain(list, prefix) {
  while (list.length > 0) await runSuite(list.shift(), prefix);
}

// Windows has one desktop. Linux has two lanes, each with a Wine prefix of its own.
// The other suites wait for part of their time, so a third lane joins in for them.
const lanes = (process.platform === 'win32' ? [''] : ['wine', 'wine-2']).map((prefix) => drain(heavy, prefix));
await Promise.all(
  [...lanes, ...(lanes.length > 1 ? [Promise.all(lanes)] : [])].map((lane) => lane.then(() => drain(light))),
);

for (const line of skipped) console.log(line);
if (process.env.CI === 'true') totals.failed += skipped.size;
console.log(`${totals.passed} passed, ${totals.failed} failed${skipped.size > 0 ? `, ${skipped.size} skipped` : ''}`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
