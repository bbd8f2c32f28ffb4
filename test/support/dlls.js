import fs from 'node:fs';
import path from 'node:path';
import { cache, must, root } from '../lab/tools.js';

export const COMPILERS = { x64: 'x86_64-w64-mingw32-gcc', ia32: 'i686-w64-mingw32-gcc' };

export const dll = (name, arch = process.arch) => path.join(cache, 'dlls', `${name}-${arch}.dll`);

export const PROVIDER = path.join(cache, 'dlls', 'uia-provider.exe');

/** Builds the provider as a program, and as the DLL that the witness loads. */
export async function buildProvider() {
  const sources = ['test/programs/uia-provider.c', '-lole32', '-loleaut32', '-luuid'];
  const build = (...args) => must(COMPILERS.x64, ['-O2', '-Wall', '-Werror', ...args, ...sources], { cwd: root });
  await build('-o', PROVIDER, 'test/programs/uia-form.c');
  await build('-shared', '-o', dll('uia-provider', 'x64'));
}

/** Builds the reference DLL, and the variants of test/fixtures/variant.c. */
export async function buildDlls(architectures) {
  fs.mkdirSync(path.join(cache, 'dlls'), { recursive: true });
  for (const arch of architectures) {
    const build = (name, ...args) =>
      must(COMPILERS[arch], ['-shared', '-O2', '-Wall', '-Wextra', '-Werror', '-o', dll(name, arch), ...args], {
        cwd: root,
      });
    await build('warp', 'reference/native/warp.c');
    for (const name of ['LATER', 'INCOMPLETE', 'FAULTY', 'POSTING'])
      await build(name.toLowerCase(), `-D${name}`, 'test/fixtures/variant.c');
  }
}
