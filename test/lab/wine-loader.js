// How to start Wine on this machine.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const DEBIAN_WINE = '/usr/lib/wine';
const CANNOT_EXECUTE = 126;

export const emulates32Bit = () =>
  fs.existsSync(DEBIAN_WINE) && spawnSync('wine', ['--version']).status === CANNOT_EXECUTE;

/** Some virtual machines run 64-bit code only. There, QEMU runs the 32-bit half of Debian's Wine. */
function loaderPath(folder) {
  if (!emulates32Bit()) return 'wine';
  // Wine starts each 32-bit process through the wine-preloader beside its own binary, and finds its files from there.
  const bin = path.join(folder, 'lib/wine');
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(DEBIAN_WINE, bin, { recursive: true });
  for (const part of ['share/wine', 'lib/x86_64-linux-gnu/wine', 'lib/i386-linux-gnu/wine']) {
    fs.mkdirSync(path.dirname(path.join(folder, part)), { recursive: true });
    fs.symlinkSync(path.join('/usr', part), path.join(folder, part));
  }
  fs.writeFileSync(path.join(bin, 'wine-preloader'), '#!/bin/sh\nexec qemu-i386 "$@"\n', { mode: 0o755 });
  return path.join(bin, 'wine64');
}

/** The command, as a list of words, that starts a Windows program of either width. `folder` is for it to fill. */
export function wineLoader(folder) {
  // Debian's Wine has no preloader, so a randomly placed heap can take the address of Windows' shared user data. About
  // one process in thousands then dies at its start, which Node reports as "spawn UNKNOWN". Containers may refuse setarch.
  const fixedLayout = spawnSync('setarch', ['-R', 'true']).status === 0 ? ['setarch', '-R'] : [];
  return [...fixedLayout, loaderPath(folder)];
}
