import koffi from 'koffi';

/** Wine 10 reads six arguments for every 64-bit system call, and spins if koffi's stack ends before them. */
const LEAST_ARGUMENTS = process.arch === 'x64' ? 6 : 0;

/** The functions of a system library by name, from prototypes such as `'int IsWindow(intptr)'`. */
export function bind(library, prototypes) {
  const handle = koffi.load(library);
  return Object.fromEntries(
    prototypes.map((text) => {
      const [, result, name, list] = /^(.+) (\w+)\((.*)\)$/.exec(text);
      const types = list.split(', ').filter(Boolean);
      const spare = Array(Math.max(0, LEAST_ARGUMENTS - types.length)).fill(0);
      const call = handle.func('__stdcall', name, result, [...types, ...spare.map(() => 'intptr')]);
      return [name, (...args) => call(...args, ...spare)];
    }),
  );
}
