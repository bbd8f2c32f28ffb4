// The suites: which files run on which desktop, and what that needs.
import fs from 'node:fs';
import path from 'node:path';
import { inDebian13 } from './lab/debian13.js';
import { prepareNode } from './lab/node.js';
import { startSway } from './lab/sway.js';
import { headlessEnv, root, run } from './lab/tools.js';
import { prepareWine, startWine, windowsPath } from './lab/wine.js';
import { WINDOW_MANAGERS, startXvfb } from './lab/xvfb.js';
import { COMPILERS, buildDlls, buildProvider, dll } from './support/dlls.js';

const tests = (...folders) =>
  folders
    .flatMap((folder) => fs.readdirSync(path.join(root, 'test', folder)).map((name) => `test/${folder}/${name}`))
    .filter((file) => file.endsWith('.test.js'));

/** The runner also imports `suites.js?all`, to learn what a plain run leaves out. */
export const all = process.argv.includes('--all') || import.meta.url.endsWith('?all');

const FILE_LIMIT_S = all ? 900 : 420;
process.env.TAP_TIMEOUT = String(FILE_LIMIT_S - 20);
const limits = { cwd: root, timeout: FILE_LIMIT_S * 1000 };

/** The files whose names hold one of `names`, or with `--all`, every one. */
const chiefly = (files, ...names) => files.filter((file) => all || names.some((name) => file.includes(`/${name}.`)));
/** The needs of the tests that only `--all` runs. */
const withAll = (...needs) => (all ? needs : []);

const here = (env, node = process.execPath) => ({
  node: (file) =>
    run(node, [file], { ...limits, env: { ...headlessEnv(), MOUSEWRIGHT_TEST_ALL: Number(all), ...env } }),
  stop() {},
});
const headless = (node) => here({ MOUSEWRIGHT_TEST_DESKTOP: 'simulated' }, node);

async function x11(options, node) {
  const { env, manager, stop } = await startXvfb(options);
  const about = manager && {
    ...(inDebian13 && { MOUSEWRIGHT_TEST_TOOLKITS: 'gtk 4' }),
    MOUSEWRIGHT_TEST_MANAGER: options.windowManager,
    MOUSEWRIGHT_TEST_MANAGER_PID: manager.pid,
  };
  return { ...here({ ...env, ...about, MOUSEWRIGHT_TEST_DESKTOP: 'x11' }, node), stop };
}

async function sway({ native = false } = {}) {
  const { env, stop } = await startSway();
  return { ...here({ ...env, MOUSEWRIGHT_TEST_DESKTOP: 'sway', MOUSEWRIGHT_TEST_NATIVE: Number(native) }), stop };
}

async function ownCompositor(name, options) {
  const { startCompositor } = await import('./lab/compositor.js');
  const { env, close } = await startCompositor(name, options);
  const about = {
    MOUSEWRIGHT_TEST_DESKTOP: name,
    MOUSEWRIGHT_TEST_NATIVE: 1,
    MOUSEWRIGHT_TEST_TOOLKITS: 'gtk 3,gtk 4,qt 6',
  };
  return { ...here({ ...env, ...about, MOUSEWRIGHT_TEST_MANAGER: name, LANG: 'C.UTF-8' }), stop: close };
}

let wineParts;
/** Fetches and builds once, however many lanes ask. */
const prepare = () =>
  (wineParts ??= inDebian13
    ? Promise.resolve()
    : Promise.all([prepareWine(), buildDlls(['x64', 'ia32']).then(buildProvider)]));

async function wine(prefix, { dpi, compositor, arch = 'x64', env } = {}) {
  await prepare();
  const lab = await startWine({ dpi, prefix, compositor });
  return {
    node: (file) =>
      lab.node([file], {
        ...limits,
        arch,
        env: { ...env, MOUSEWRIGHT_TEST_DESKTOP: 'win32', MOUSEWRIGHT_TEST_ALL: Number(all) },
      }),
    stop: lab.stop,
  };
}

// A need is a program on the PATH, or a package that lab/needs.js knows.
const BUSES = ['dbus-daemon', 'dbus-send', 'at-spi2-core'];
const X_CLIENTS = ['libxcb1', 'libxtst6', 'libxkbcommon0', 'libxkbcommon-x11-0', 'xkb-data', 'xkbcomp', 'xprop'];
const XVFB = ['Xvfb', 'xrandr', 'fonts-dejavu-core', ...X_CLIENTS, ...BUSES];
const X11 = [...XVFB, 'openbox'];
const GTK_3 = ['python3-gi', 'gir1.2-gtk-3.0'];
const TOOLKITS = [...GTK_3, 'gir1.2-gtk-4.0', 'python3-pyqt5', 'python3-pyqt6', 'qt6-qpa-plugins'];
const WAYLAND_WITNESS = [...GTK_3, 'python3-gi-cairo', 'gir1.2-gtklayershell-0.1', 'fonts-dejavu-core'];
const SWAY = [
  'sway',
  'swaymsg',
  'Xwayland',
  'xhost',
  'dbus-update-activation-environment',
  ...X_CLIENTS,
  ...BUSES,
  ...WAYLAND_WITNESS,
];
const PORTAL = [
  'pipewire',
  'wireplumber',
  'xdg-desktop-portal',
  'xdg-desktop-portal-gnome',
  'libxkbcommon0',
  'xkb-data',
];
const WINE = [...XVFB, 'xcompmgr', 'xdotool', 'wine', 'wineserver', 'wine64', 'qemu-user', ...Object.values(COMPILERS)];
const ON_DEBIAN = 'sudo .ci/install-packages';

/** What the window manager hardly bears on. i3 publishes no frame, and xfwm4 gives GTK its shadows. */
const ONLY_UNDER = {
  'test/toolkits/names.test.js': ['xfwm4', 'i3'],
  'test/toolkits/pictures.test.js': ['openbox'],
  'test/toolkits/clipboard.test.js': ['openbox'],
  'test/toolkits/scales.test.js': ['openbox'],
};

const WINE_PROGRAMS = ['physical-input', 'notepad', 'winemine', 'names', 'controls', 'editor', 'record', 'launch'].map(
  (name) => `test/wine/${name}.test.js`,
);
const SWAY_XWAYLAND_FILES = tests('conformance', 'real').filter((file) => !file.includes('/cli.'));
const SWAY_NATIVE_FILES = [
  ...tests('conformance', 'real').filter((file) => !file.includes('listening')),
  'test/toolkits/clipboard.test.js',
];

const LINUX_SUITES = [
  {
    name: 'wine',
    needs: WINE,
    fetch: prepareWine,
    open: wine,
    files: [
      'test/unit/golden.test.js',
      'test/conformance/contract.test.js',
      ...chiefly(tests('win32'), 'boundary', 'clock', 'files'),
      ...tests('dll', 'examples'),
      ...chiefly([...WINE_PROGRAMS, 'test/wine/wordpad.test.js'], 'names'),
    ],
  },
  {
    name: 'wine',
    needs: WINE,
    open: wine,
    files: chiefly([...tests('conformance', 'real'), 'test/unit/plugins.test.js']).filter(
      (file) => !file.includes('/contract.'),
    ),
  },
  {
    name: 'installed on x11 and wine',
    needs: [...X11, ...WINE, 'git', 'chromium'],
    open: (prefix) => prepare().then(() => here({ MOUSEWRIGHT_TEST_PREFIX: prefix })),
    files: chiefly(tests('installed')),
  },
  {
    name: 'x11 with openbox',
    long: true,
    needs: X11,
    open: () => x11({ windowManager: 'openbox' }),
    files: [
      ...tests('conformance', 'examples'),
      ...chiefly(tests('real', 'runners'), 'playback', 'stubs', 'self-test'),
    ],
  },
  ...WINDOW_MANAGERS.map((windowManager) => ({
    name: `real programs with ${windowManager}`,
    needs: [
      ...X11,
      ...GTK_3,
      'python3-pyqt5',
      windowManager,
      'xterm',
      'xfonts-base',
      'xwininfo',
      'wmctrl',
      'galculator',
      'xclip',
    ],
    open: () => x11({ windowManager, oneMonitor: true }),
    files: chiefly(tests('toolkits')).filter((file) => !ONLY_UNDER[file] || ONLY_UNDER[file].includes(windowManager)),
  })),
  ...[
    chiefly(tests('elements'), 'churn', 'closing'),
    [...chiefly(tests('applications'), 'mousepad', 'featherpad'), ...chiefly(tests('mcp'), 'protocol')],
    chiefly(tests('recordings')),
  ].map((files) => ({
    name: 'names in real programs',
    long: true,
    needs: [
      ...X11,
      ...GTK_3,
      'chromium',
      'mousepad',
      'featherpad',
      ...withAll(
        ...TOOLKITS,
        'firefox-esr',
        'galculator',
        'soffice',
        'libreoffice-calc',
        'libreoffice-writer',
        'libreoffice-impress',
        'libreoffice-gtk3',
        'thunar',
        'thunderbird',
        'jedit',
        'libatk-wrapper-java-jni',
        'okular',
        'filezilla',
        'zim',
        'ark',
        'baobab',
        'gnome-contacts',
        'gtk3-widget-factory',
        'gtk4-widget-factory',
        'gimp',
        'libgail-common',
        'libatk-adaptor',
        'xdg-dbus-proxy',
        'gnome-text-editor',
        'xdotool',
      ),
    ],
    open: () => x11({ windowManager: 'openbox', oneMonitor: true }),
    files,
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
    files: chiefly(SWAY_XWAYLAND_FILES),
  },
  {
    name: 'sway with native windows',
    long: true,
    needs: [...SWAY, ...withAll('python3-pyqt5', 'xclip')],
    open: () => sway({ native: true }),
    files: chiefly(SWAY_NATIVE_FILES, 'locators'),
  },
  ...chiefly(tests('sway'), 'programs').map((file) => ({
    name: 'sway itself',
    long: true,
    needs: [...SWAY, ...XVFB, 'galculator', ...withAll('python3-pyqt5', 'qtwayland5')],
    open: () => sway(),
    files: [file],
  })),
  {
    name: 'portal on mutter',
    needs: ['mutter', 'dbus-daemon', 'dbus-send', ...PORTAL, ...WAYLAND_WITNESS],
    open: () => headless(),
    files: ['test/blind/portal.test.js'],
  },
  {
    name: 'uinput in qemu',
    needs: ['qemu-system-x86_64', 'busybox', 'apt-get'],
    open: () => headless(),
    files: chiefly(['test/blind/uinput.test.js']),
  },
  {
    name: 'pages',
    long: true,
    needs: [...X11, ...GTK_3, 'chromium', 'galculator', 'mousepad', 'setxkbmap', 'xdotool'],
    open: () => x11({ windowManager: 'openbox', oneMonitor: true }),
    files: chiefly(tests('pages').filter((file) => !file.includes('/editor'))),
  },
  {
    name: 'pages, where covered windows cannot be seen',
    long: true,
    needs: [...X11, ...GTK_3, 'chromium', 'galculator'],
    open: () => x11({ windowManager: 'openbox', oneMonitor: true, without: 'Composite' }),
    files: chiefly(tests('pages').filter((file) => file.includes('/editor'))),
  },
  {
    name: 'x11 without a window manager',
    needs: X11,
    open: () => x11(),
    files: chiefly(tests('conformance')),
  },
  {
    name: 'x11 servers and chromium',
    long: true,
    needs: [
      ...X11,
      'xcompmgr',
      'xmodmap',
      'ssh-askpass-gnome',
      ...withAll(
        'chromium',
        'firefox-esr',
        'setxkbmap',
        'xinput',
        'xset',
        'xdotool',
        'xwininfo',
        'xterm',
        'twm',
        'xfonts-base',
        'unshare',
        'galculator',
        'python3-gi',
      ),
    ],
    open: () => headless(),
    files: chiefly(tests('x11'), 'grabs', 'covered', 'waits'),
  },
  {
    name: 'wine, 32-bit node',
    needs: [...WINE, 'wine32:i386'],
    open: (prefix) => wine(prefix, { arch: 'ia32' }),
    files: chiefly([
      ...tests('dll'),
      'test/win32/uia.test.js',
      'test/win32/clock.test.js',
      'test/conformance/listening.test.js',
      'test/unit/golden.test.js',
      'test/wine/bitness.test.js',
    ]),
  },
  {
    name: 'wine without a compositor',
    needs: WINE,
    open: (prefix) => wine(prefix, { compositor: false }),
    files: chiefly(['test/wine/uncomposited.test.js']),
  },
  {
    name: 'wine at 150%',
    needs: WINE,
    open: (prefix) => wine(prefix, { dpi: 144 }),
    files: chiefly(['test/wine/scaling.test.js']),
  },
].map((suite) => ({ ...suite, remedy: ON_DEBIAN }));

const compositor = (name) => () => here({ MOUSEWRIGHT_TEST_COMPOSITOR: name });
const COMPOSITOR_FILES = ['test/blind/portal.test.js', ...tests('compositors')];

/** `debian13` names the packages that a suite needs in that root. `before` runs outside it. */
const DEBIAN_13_SUITES = [
  {
    name: 'wine 10',
    debian13: 'wine',
    heavy: true,
    before: prepare,
    open: wine,
    files: chiefly(['test/uia/provider.test.js', ...tests('conformance', 'real', 'win32', 'dll'), ...WINE_PROGRAMS]),
  },
  ...[
    [
      'wine 10 with a provider',
      { env: { MOUSEWRIGHT_TEST_PROVIDER: windowsPath(dll('uia-provider', 'x64')) } },
      'test/conformance/locators.test.js',
    ],
    ['wine 10 at 150%', { dpi: 144 }, 'test/uia/provider.test.js'],
  ].map(([name, options, file]) => ({
    name,
    debian13: 'wine',
    heavy: true,
    before: prepare,
    open: (prefix) => wine(prefix, options),
    files: chiefly([file]),
  })),
  { name: "mingw's headers", debian13: 'headers', open: () => headless(), files: chiefly(['test/uia/header.test.js']) },
  {
    name: 'sway 1.10 with native windows',
    long: true,
    debian13: 'sway',
    open: () => sway({ native: true }),
    files: chiefly([...SWAY_NATIVE_FILES, ...tests('sway')]),
  },
  {
    name: 'sway 1.10 with xwayland windows',
    debian13: 'sway',
    open: () => sway(),
    files: chiefly(SWAY_XWAYLAND_FILES),
  },
  {
    name: 'gtk 4.18',
    debian13: 'gtk4',
    open: () => x11({ windowManager: 'openbox', oneMonitor: true }),
    files: chiefly([
      'test/elements/covers.test.js',
      'test/elements/forms.test.js',
      'test/elements/gtk4.test.js',
      'test/applications/text-editor.test.js',
      'test/libadwaita/calculator.test.js',
    ]),
  },
  {
    name: 'kwin 6',
    debian13: 'kwin',
    long: true,
    open: compositor('kwin'),
    files: chiefly(COMPOSITOR_FILES),
  },
  ...['kwin', 'gnome'].flatMap((name) =>
    [{ scale: 1 }, { scale: 1.5 }, { scale: 2 }, ...(name === 'gnome' ? [{ scale: 2, isLogical: false }] : [])].map(
      (options) => ({
        name: `native on ${name} at ${options.scale * 100}%${options.isLogical === false ? ' in physical pixels' : ''}`,
        debian13: [name, 'gtk4', 'qt6'],
        long: true,
        open: () => ownCompositor(name, options),
        files: chiefly([
          // The suite counts the screen in the windows' own pixels, and locates by picture.
          ...(options.isLogical === false ? [] : tests('conformance')).filter(
            (file) => !file.includes('listening') && (name === 'gnome' || !file.includes('locators')),
          ),
          'test/elements/forms.test.js',
        ]),
      }),
    ),
  ),
  ...['kwin', 'gnome'].map((name) => ({
    name: `${name} itself`,
    debian13: [name, 'gtk4', 'qt6'],
    open: () => ownCompositor(name, { withOverview: true }),
    files: chiefly([
      ...tests('own-compositors').filter((file) => new RegExp(`/(${name}-|covers|popups)`).test(file)),
      'test/libadwaita/calculator.test.js',
    ]),
  })),
  {
    name: 'headless kwin',
    debian13: 'kwin_alone',
    open: compositor('kwin'),
    files: ['test/own-compositors/task.test.js'],
  },
  {
    name: 'headless gnome',
    debian13: 'gnome',
    open: compositor('gnome'),
    files: chiefly(['test/own-compositors/task.test.js']),
  },
  { name: 'gnome 48', debian13: 'gnome', open: compositor('gnome'), files: chiefly(COMPOSITOR_FILES) },
].map((suite) => ({
  ...suite,
  needs: ['debootstrap', 'unshare', ...(suite.heavy ? WINE : [])],
  needsRoot: true,
  remedy: `${ON_DEBIAN}, and run the tests as root`,
}));

const NODE_SUITES = [22, 24]
  .flatMap((version) => [
    {
      name: `node ${version}, simulated`,
      needs: ['micromamba'],
      open: async () => headless(await prepareNode(version)),
      files: chiefly(tests('unit', 'conformance')),
    },
    {
      name: `node ${version}, x11 with openbox`,
      needs: ['micromamba', ...X11],
      open: async () => x11({ windowManager: 'openbox' }, await prepareNode(version)),
      files: chiefly(tests('conformance', 'real')),
    },
  ])
  .map((suite) => ({ ...suite, remedy: `install micromamba, and ${ON_DEBIAN}` }));

const windows = () => here({ MOUSEWRIGHT_TEST_DESKTOP: 'win32' });
const WINDOWS_SUITES = [
  { name: 'windows', needs: [], open: windows, files: tests('conformance', 'real', 'win32', 'windows') },
  {
    name: 'windows dlls',
    needs: [COMPILERS.x64],
    remedy: 'choco install mingw',
    open: () => buildDlls(['x64']).then(windows),
    files: tests('dll'),
  },
];

export const suites = [
  { name: 'simulated', needs: [], open: () => headless(), files: tests('unit', 'conformance', 'examples') },
  { name: 'recorded trees', needs: [], open: () => headless(), files: tests('trees') },
  { name: 'modelled trees', needs: [], open: () => headless(), files: tests('uia/modelled') },
  ...(process.platform === 'win32' ? WINDOWS_SUITES : [...LINUX_SUITES, ...DEBIAN_13_SUITES, ...NODE_SUITES]),
];
