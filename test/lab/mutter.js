import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { startSession } from './session.js';
import { run, until } from './tools.js';

/** Starts a private, headless mutter with the real portal. */
export async function startMutter({ monitors }) {
  const about = { XDG_CURRENT_DESKTOP: 'GNOME', XDG_SESSION_TYPE: 'wayland', WAYLAND_DISPLAY: 'wayland-lab' };
  const session = await startSession({ ...about, GSK_RENDERER: 'cairo', NO_AT_BRIDGE: '0' });
  const { env, home } = session;
  const start = (program, ...args) => session.keep(spawn(program, args, { env, stdio: 'ignore' }));
  const bus = ['--session', '--print-reply', '--dest=org.freedesktop.DBus', '/', 'org.freedesktop.DBus.GetNameOwner'];
  const owned = (name) =>
    until(name, async () => (await run('dbus-send', [...bus, `string:${name}`], { env })).code === 0, 60_000);

  start('pipewire');
  await until('pipewire', () => fs.existsSync(path.join(home, 'pipewire-0')));
  start('wireplumber');
  const screens = monitors.flatMap((size) => ['--virtual-monitor', size]);
  start(
    'mutter',
    '--headless',
    '--wayland',
    '--no-x11',
    '--sm-disable',
    '--wayland-display',
    about.WAYLAND_DISPLAY,
    ...screens,
  );
  await owned('org.gnome.Mutter.RemoteDesktop');
  await until('mutter', () => fs.existsSync(path.join(home, about.WAYLAND_DISPLAY)));
  start('/usr/libexec/xdg-desktop-portal-gnome');
  await owned('org.freedesktop.impl.portal.desktop.gnome');
  start('/usr/libexec/xdg-desktop-portal');
  await owned('org.freedesktop.portal.Desktop');
  return { env, stop: session.stop };
}
