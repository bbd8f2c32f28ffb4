import fs from 'node:fs';
import path from 'node:path';
import { cache, must, root, which } from './tools.js';

const folder = path.join(cache, 'guest');
const shell = (script, ...args) => must('bash', ['-euo', 'pipefail', '-c', script, 'bash', ...args], { cwd: folder });

/** Debian's kernel and two of its modules, unpacked and not installed. */
async function fetchKernel() {
  if (fs.existsSync(path.join(folder, 'vmlinuz'))) return;
  fs.mkdirSync(folder, { recursive: true });
  await shell(`
    apt-get download -qq "$(apt-cache depends linux-image-amd64 | grep -om1 'linux-image-[0-9].*')"
    dpkg-deb --fsys-tarfile linux-image-*.deb | tar -x --wildcards --transform 's,.*/,,' '*/vmlinuz-*' '*/uinput.ko' '*/evdev.ko'
    rm linux-image-*.deb
    mv vmlinuz-* vmlinuz`);
}

/** Boots a machine with no network and no disk, which has Node and the built product in /app. Gives what `init` prints. */
export async function runInGuest(init, files) {
  await fetchKernel();
  const image = path.join(folder, 'root');
  fs.rmSync(image, { recursive: true, force: true });
  const copy = (from, to = from) => fs.cpSync(from, path.join(image, to), { recursive: true, dereference: true });
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json')));
  // The server for agents is loaded only by its own command.
  const needed = Object.keys(dependencies).filter((name) => !/^(zod|@modelcontextprotocol)/.test(name));
  const packages = [...needed, 'safer-buffer', '@koromix'].map((name) => `node_modules/${name}`);
  for (const name of ['package.json', 'dist', ...packages, ...files]) copy(path.join(root, name), `app/${name}`);
  for (const library of (await must('ldd', [process.execPath])).match(/\/\S+/g)) copy(library);
  copy(process.execPath, 'bin/node');
  copy(which('busybox'), 'bin/busybox');
  for (const name of ['uinput.ko', 'evdev.ko']) copy(path.join(folder, name), name);
  const start = `#!/bin/busybox sh
    /bin/busybox --install -s /bin
    mkdir -p /proc /sys /dev /tmp
    mount -t proc none /proc; mount -t sysfs none /sys; mount -t devtmpfs none /dev
    cd /app`;
  // stty waits until the console has sent all that was written.
  fs.writeFileSync(path.join(image, 'init'), `${start}\n${init}\nstty sane\nreboot -f\n`, { mode: 0o755 });
  await shell('cd root && find . | busybox cpio -o -H newc > ../initrd');
  const machine = [
    '-m',
    '1024',
    '-cpu',
    'max',
    '-nodefaults',
    '-display',
    'none',
    '-serial',
    'file:console',
    '-no-reboot',
  ];
  const boot = ['-kernel', 'vmlinuz', '-initrd', 'initrd', '-append', 'console=ttyS0 loglevel=0 panic=-1'];
  await must('qemu-system-x86_64', [...machine, ...boot], { cwd: folder, timeout: 360_000 });
  // Through a pipe, QEMU drops what is not read in time.
  return fs.readFileSync(path.join(folder, 'console'), 'utf8');
}
