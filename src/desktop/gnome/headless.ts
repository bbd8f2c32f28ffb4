import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { orNull } from '../../errors.js';
import { systemClock } from '../clock.js';
import type { HeadlessCompositor } from '../headless.js';
import { TOKEN_FILE, UUID } from './extension/protocol.js';
import { copyExtension } from './files.js';

const POLL_MS = 50;
const SETTINGS = `[org/gnome/shell]
enabled-extensions=['${UUID}']
welcome-dialog-last-shown-version='999'
[org/gnome/desktop/interface]
enable-animations=false
enable-hot-corners=false
[org/gnome/desktop/input-sources]
sources=[('xkb', 'us')]
[org/gnome/desktop/notifications]
show-banners=false
[org/gnome/desktop/session]
idle-delay=uint32 0
`;

export const headlessGnome: HeadlessCompositor = {
  needs: { 'gnome-shell': 'gnome-shell', Xwayland: 'xwayland' },
  variables: { XDG_CURRENT_DESKTOP: 'GNOME' },

  async start({ folder, socket, size, monitors, busAddress, serverArgs, write, run }) {
    const token = randomUUID();
    const folders = Object.fromEntries(['CONFIG', 'DATA', 'STATE'].map((name) => [`XDG_${name}_HOME`, folder]));
    copyExtension(folders);
    write('glib-2.0/settings/keyfile', SETTINGS);
    write(TOKEN_FILE, token);
    // The shell gets an empty bus in place of the system's, where it would take over the user's login session.
    const system = await run('dbus-daemon', [
      '--session',
      '--nofork',
      '--print-address',
      `--address=unix:dir=${folder}`,
    ]).firstLine();
    const screens = Array<string[]>(monitors)
      .fill(['--virtual-monitor', `${size.width}x${size.height}`])
      .flat();
    const variables = {
      ...folders,
      XDG_CACHE_HOME: path.join(folder, 'cache'),
      DBUS_SYSTEM_BUS_ADDRESS: system,
      GSETTINGS_BACKEND: 'keyfile',
    };
    const shell = run(
      'gnome-shell',
      ['--headless', '--wayland', '--wayland-display', socket, ...screens, ...serverArgs],
      variables,
    );

    const [{ Bus }, { loadLibdbus }, link] = await Promise.all([
      import('../linux/bus.js'),
      import('../linux/libdbus.js'),
      import('./link.js'),
    ]);
    const bus = Bus.open(loadLibdbus()!, busAddress, 5000)!;
    try {
      for (; ; await systemClock.delay(POLL_MS)) {
        shell.checkRunning();
        const secret = await link.openExtension(bus, token, {}).catch((error: Error) => {
          if (/is for GNOME/.test(error.message)) throw error;
        });
        const display = secret && orNull(() => link.askExtension(bus, secret)('start', {}));
        if (display) return display;
      }
    } finally {
      bus.close();
    }
  },
};
