import koffi from 'koffi';

/** Wine 10 reads six arguments for every 64-bit system call, and spins if koffi's stack ends before them. */
const LEAST_ARGUMENTS = process.arch === 'x64' ? 6 : 0;

/** One function of a system library, for parameter types that have no name. */
export function declare(library, result, name, types) {
  const spare = Array(Math.max(0, LEAST_ARGUMENTS - types.length)).fill(0);
  const call = koffi.load(library).func('__stdcall', name, result, [...types, ...spare.map(() => 'intptr')]);
  return (...args) => call(...args, ...spare);
}

/** The functions of a system library by name, from prototypes such as `'int IsWindow(intptr)'`. */
export function bind(library, prototypes) {
  return Object.fromEntries(
    prototypes.map((text) => {
      const [, result, name, list] = /^(.+) (\w+)\((.*)\)$/.exec(text);
      return [name, declare(library, result, name, list.split(', ').filter(Boolean))];
    }),
  );
}
