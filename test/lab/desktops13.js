// GNOME 48 and KWin 6.3, each headless with XWayland and its real portal. They need Debian 13.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { firstLine, startSession } from './session.js';
import { must, run, until } from './tools.js';

const WAYLAND_DISPLAY = 'wayland-lab';

async function startDesktop(settings) {
  const session = await startSession({
    XDG_SESSION_TYPE: 'wayland',
    WAYLAND_DISPLAY,
    GSK_RENDERER: 'cairo',
    NO_AT_BRIDGE: '0',
    ...settings,
  });
  const { env } = session;
  // A file in this place keeps the document portal from mounting a folder, which would outlast the session.
  fs.writeFileSync(path.join(session.home, 'doc'), '');
  const owner = ['--session', '--print-reply', '--dest=org.freedesktop.DBus', '/', 'org.freedesktop.DBus.GetNameOwner'];
  const stdio = process.env.MOUSEWRIGHT_TEST_VERBOSE ? 'inherit' : 'ignore';
  return {
    ...session,
    start: (program, ...args) => session.keep(spawn(program, args, { env, stdio })),
    owned: (name) =>
      until(name, async () => (await run('dbus-send', [...owner, `string:${name}`], { env })).code === 0, 60_000),
  };
}

/** `beforeLogin` gets the session's variables before the shell starts. */
export async function startGnome({ monitors, beforeLogin }) {
  const { env, home, keep, start, owned, stop } = await startDesktop({
    XDG_CURRENT_DESKTOP: 'GNOME',
    GSETTINGS_BACKEND: 'keyfile',
  });
  const system = keep(
    spawn('dbus-daemon', ['--session', '--nofork', '--print-address'], { env, stdio: ['ignore', 'pipe', 'ignore'] }),
  );
  env.DBUS_SYSTEM_BUS_ADDRESS = await firstLine(system.stdout);
  const set = (...words) => must('gsettings', ['set', ...words], { env });
  await set('org.gnome.desktop.interface', 'enable-animations', 'false');

  await set('org.gnome.shell', 'welcome-dialog-last-shown-version', '"999"');
  await set('org.gnome.mutter', 'experimental-features', '["scale-monitor-framebuffer"]');
  await beforeLogin?.(env);
  start('pipewire');
  await until('pipewire', () => fs.existsSync(path.join(home, 'pipewire-0')));
  start('wireplumber');
  const screens = monitors.flatMap((size) => ['--virtual-monitor', size]);
  const shell = spawn('gnome-shell', ['--headless', '--wayland', '--wayland-display', WAYLAND_DISPLAY, ...screens], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  keep(shell).stderr.on('data', (text) => (log += text));
  await owned('org.gnome.Mutter.RemoteDesktop');
  start('/usr/libexec/xdg-desktop-portal-gnome');
  await owned('org.freedesktop.impl.portal.desktop.gnome');
  start('/usr/libexec/xdg-desktop-portal');
  await owned('org.freedesktop.portal.Desktop');
  await until('GNOME Shell', () => log.includes('GNOME Shell started'), 60_000);
  env.DISPLAY = /public X11 display (:\d+)/.exec(log)[1];
  env.XAUTHORITY = path.join(
    home,
    fs.readdirSync(home).find((name) => name.startsWith('.mutter-Xwaylandauth')),
  );
  const call = (name, ...words) =>
    must('gdbus', ['call', '-e', '-d', name, '-o', `/${name.replaceAll('.', '/')}`, '-m', ...words], { env });
  const overview = (shown) =>
    call('org.gnome.Shell', 'org.freedesktop.DBus.Properties.Set', 'org.gnome.Shell', 'OverviewActive', `<${shown}>`);
  await overview(false);
  return {
    env,
    stop,
    overview,
    setLayouts: (names) =>
      set('org.gnome.desktop.input-sources', 'sources', `[${names.map((name) => `("xkb", "${name}")`)}]`),
    /** Each monitor's scale and left edge. */
    arrange: (places) =>
      must(
        'gdctl',
        [
          'set',
          ...places.flatMap(([scale, x], i) => [
            '-L',
            ...(i ? [] : ['-p']),
            '-M',
            `Meta-${i}`,
            '-s',
            `${scale}`,
            '-x',
            `${x}`,
            '-y',
            '0',
          ]),
        ],
        { env },
      ),
  };
}

/** KWin's virtual monitors all have one size. */
export async function startKwin({ monitors, layouts = ['us'], canLock = false }) {
  const { env, home, start, owned, stop } = await startDesktop({
    XDG_CURRENT_DESKTOP: 'KDE',
    XDG_MENU_PREFIX: 'plasma-',
    KDE_SESSION_VERSION: '6',
    QT_QUICK_BACKEND: 'software',
    QT_LINUX_ACCESSIBILITY_ALWAYS_ON: '1',
  });
  fs.writeFileSync(path.join(home, 'kxkbrc'), `[Layout]\nUse=true\nLayoutList=${layouts}\n`);
  // A move into a corner would open the overview.
  fs.writeFileSync(path.join(home, 'kwinrc'), '[Effect-overview]\nBorderActivate=9\n');
  // KWin grants the portal its protocols by what this cache says of the portal's program.
  await must('kbuildsycoca6', [], { env: { ...env, QT_QPA_PLATFORM: 'offscreen' } });
  const [width, height] = monitors[0].split('x');
  const report = path.join(home, 'env');
  fs.writeFileSync(`${report}.sh`, `#!/bin/sh\nenv > ${report}.new && mv ${report}.new ${report}\n`, { mode: 0o755 });
  const screens = ['--width', width, '--height', height, '--output-count', `${monitors.length}`];
  start(
    'kwin_wayland',
    '--virtual',
    ...screens,
    '--xwayland',
    ...(canLock ? [] : ['--no-lockscreen']),
    '--socket',
    WAYLAND_DISPLAY,
    `${report}.sh`,
  );
  await until('KWin', () => fs.existsSync(report), 60_000);
  start('/usr/lib/x86_64-linux-gnu/libexec/xdg-desktop-portal-kde');
  await owned('org.freedesktop.impl.portal.desktop.kde');
  start('/usr/libexec/xdg-desktop-portal');
  await owned('org.freedesktop.portal.Desktop');
  env.DISPLAY = /^DISPLAY=(.*)/m.exec(fs.readFileSync(report, 'utf8'))[1];
  return {
    env,
    stop,
    arrange: (places) =>
      must(
        'kscreen-doctor',
        places.flatMap(([scale, x], i) => [
          `output.Virtual-${i}.scale.${scale}`,
          `output.Virtual-${i}.position.${x},0`,
        ]),
        { env },
      ),
  };
}
