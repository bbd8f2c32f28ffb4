// What a suite can need: a program on the PATH, or one of the Debian packages below, which put none there.
// A package is told by its files, so that a copy from another distribution or from source counts too.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { which } from './tools.js';
import { emulates32Bit } from './wine-loader.js';

const LIBRARY_FOLDERS = ['x86_64-linux-gnu', 'aarch64-linux-gnu', '../lib64', '../local/lib', '.'].map((folder) =>
  path.join('/usr/lib', folder),
);

function hasContent(file) {
  try {
    return fs.statSync(file).size > 0;
  } catch {
    return false;
  }
}

const file = (name) => () => hasContent(name);
const library = (name) => () => LIBRARY_FOLDERS.some((folder) => hasContent(path.join(folder, name)));
const typelib = (name) => library(`girepository-1.0/${name}.typelib`);
const service = (name) => file(`/usr/share/dbus-1/services/${name}.service`);
/** The tests' programs run on the system's Python, whichever comes first on the PATH. */
const python = (module) => () => spawnSync('/usr/bin/python3', ['-B', '-c', `import ${module}`]).status === 0;
/** Only Debian's Wine comes in halves. */
const wineHalf = (folder) => () =>
  !fs.existsSync('/usr/lib/wine/wineserver') || hasContent(`/usr/lib/${folder}/ntdll.dll`);
const allOf =
  (...probes) =>
  () =>
    probes.every((probe) => probe());

export const PACKAGES = {
  'at-spi2-core': service('org.a11y.Bus'),
  'libatk-wrapper-java-jni': file('/usr/share/java/java-atk-wrapper.jar'),
  'fonts-dejavu-core': file('/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf'),
  'gir1.2-gtk-3.0': typelib('Gtk-3.0'),
  'gir1.2-gtk-4.0': typelib('Gtk-4.0'),
  'gir1.2-gtklayershell-0.1': typelib('GtkLayerShell-0.1'),
  'libatk-adaptor': library('gtk-2.0/modules/libatk-bridge.so'),
  'libgail-common': library('gtk-2.0/modules/libgail.so'),
  'libreoffice-calc': library('libreoffice/program/libsclo.so'),
  'libreoffice-impress': library('libreoffice/program/libsdlo.so'),
  'libreoffice-writer': library('libreoffice/program/libswlo.so'),
  'libreoffice-gtk3': library('libreoffice/program/libvclplug_gtk3lo.so'),
  libxcb1: library('libxcb.so.1'),
  'libxkbcommon-x11-0': library('libxkbcommon-x11.so.0'),
  libxkbcommon0: library('libxkbcommon.so.0'),
  libxtst6: library('libXtst.so.6'),
  'ssh-askpass-gnome': file('/usr/lib/openssh/gnome-ssh-askpass'),
  'python3-gi': python('gi._gi'),
  'python3-gi-cairo': python('gi._gi_cairo'),
  'python3-pyqt5': allOf(python('PyQt5.QtWidgets'), library('qt5/plugins/platforms/libqxcb.so')),
  'python3-pyqt6': python('PyQt6.QtWidgets'),
  'qemu-user': () => !emulates32Bit() || which('qemu-i386') !== undefined,
  'qt6-qpa-plugins': library('qt6/plugins/platforms/libqxcb.so'),
  qtwayland5: library('qt5/plugins/platforms/libqwayland-generic.so'),
  'wine32:i386': wineHalf('i386-linux-gnu/wine/i386-windows'),
  wine64: wineHalf('x86_64-linux-gnu/wine/x86_64-windows'),
  'xdg-desktop-portal': file('/usr/libexec/xdg-desktop-portal'),
  'xdg-desktop-portal-gnome': file('/usr/libexec/xdg-desktop-portal-gnome'),
  'xfonts-base': file('/usr/share/fonts/X11/misc/6x13.pcf.gz'),
  'xkb-data': file('/usr/share/X11/xkb/rules/evdev'),
};

const known = new Map();

export function isInstalled(need) {
  if (!known.has(need)) known.set(need, Object.hasOwn(PACKAGES, need) ? PACKAGES[need]() : which(need) !== undefined);
  return known.get(need);
}
