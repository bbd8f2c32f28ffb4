// A Debian 13 root in the project's cache. `node test/lab/debian13.js COMMAND…` runs a command in it, as root.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { cache, must, root } from './tools.js';

const folder = path.join(cache, 'debian13');

const PACKAGES = {
  common: `dbus-x11 at-spi2-core xwayland x11-utils x11-xserver-utils fonts-dejavu-core libxkbcommon-x11-0 libatomic1
    python3-gi python3-gi-cairo gir1.2-gtk-3.0 gir1.2-gtklayershell-0.1 xdotool xclip`,
  sway: 'sway python3-pyqt5 qtwayland5 galculator xvfb',
  wine: 'wine wine64 xvfb xcompmgr',
  headers: 'mingw-w64-common',
  gtk4: 'xvfb openbox gir1.2-gtk-4.0 gnome-text-editor gnome-calculator adwaita-icon-theme librsvg2-common',
  qt6: 'python3-pyqt6 qt6-wayland qt6-qpa-plugins',
  kwin_alone: 'kwin-wayland kwin-common libei1',
  kwin: 'kwin-wayland kwin-common plasma-workspace xdg-desktop-portal xdg-desktop-portal-kde libkscreen-bin qt6-wayland libei1 kwrite',
  gnome:
    'gnome-shell mutter-common-bin pipewire wireplumber xdg-desktop-portal xdg-desktop-portal-gnome libei1 mousepad nautilus',
};

/** Set for what runs in the root. */
export const inDebian13 = process.env.MOUSEWRIGHT_TEST_SYSTEM === 'debian13';

/** The program and arguments that run `command` in the root, with the project, Node and /tmp at their usual paths. */
export function enter(command) {
  const script = `root=$1; count=$2; shift 2
    for shared in "\${@:1:count}"; do mkdir -p "$root$shared" && mount --bind "$shared" "$root$shared" || exit; done
    mount --rbind /dev "$root/dev" && mount --rbind /proc "$root/proc" && mount --rbind /sys "$root/sys" || exit
    mkdir -p "$root/opt/node" && touch "$root/opt/node/node" && mount --bind "$NODE" "$root/opt/node/node" || exit
    PATH=/opt/node:/usr/sbin:/usr/bin exec "$(command -v chroot)" "$root" env -C "$PROJECT" "\${@:count+1}"`;
  const shared = ['/tmp', root];
  const settings = [`NODE=${process.execPath}`, `PROJECT=${root}`, 'MOUSEWRIGHT_TEST_SYSTEM=debian13'];
  return [
    'env',
    [
      '-u',
      'NODE_EXTRA_CA_CERTS',
      ...settings,
      'unshare',
      '-m',
      'bash',
      '-c',
      script,
      'bash',
      folder,
      `${shared.length}`,
      ...shared,
      ...command,
    ],
  ];
}

const marker = (name) => path.join(folder, `.has-${name}`);

async function bootstrap() {
  const uris = await must('apt-get', ['indextargets', '--format', '$(REPO_URI)', 'Origin: Debian', 'Label: Debian']);
  fs.mkdirSync(folder, { recursive: true });
  await must('debootstrap', ['--variant=minbase', 'trixie', folder, uris.split('\n')[0]]);
  // The machine's own settings for apt may name a proxy.
  fs.cpSync('/etc/apt/apt.conf.d', path.join(folder, 'etc/apt/apt.conf.d'), { recursive: true, force: false });
  fs.writeFileSync(path.join(folder, 'usr/sbin/policy-rc.d'), '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  const skipped = ['doc', 'man', 'locale', 'wallpapers'].map((name) => `path-exclude=/usr/share/${name}/*\n`);
  fs.writeFileSync(path.join(folder, 'etc/dpkg/dpkg.cfg.d/lab'), `force-unsafe-io\n${skipped.join('')}`);
  fs.writeFileSync(marker('base'), '');
}

async function install(groups) {
  if (!fs.existsSync(marker('base'))) await bootstrap();
  const isInstalled = (name) => fs.existsSync(marker(name)) && fs.readFileSync(marker(name), 'utf8') === PACKAGES[name];
  const missing = ['common', ...groups].filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const apt = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  await must(...enter([...apt, 'update']));
  const packages = missing.flatMap((name) => PACKAGES[name].split(/\s+/));
  await must(...enter([...apt, 'install', '-y', '--no-install-recommends', ...packages]));
  for (const name of missing) fs.writeFileSync(marker(name), PACKAGES[name]);
}

let installing = Promise.resolve();

/** Builds the root if need be, and installs groups of `PACKAGES` in it. One installation runs at a time. */
export const prepareDebian13 = (...groups) => (installing = installing.then(() => install(groups)));

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const words = process.argv.slice(2);
  await prepareDebian13(...Object.keys(PACKAGES).filter((name) => words.includes(`--${name}`)));
  const command = words.slice(words.findIndex((word) => !word.startsWith('--')) >>> 0);
  if (command.length > 0) process.exitCode = spawnSync(...enter(command), { stdio: 'inherit' }).status;
}
