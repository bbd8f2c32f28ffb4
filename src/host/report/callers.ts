// The user's lines in a stack. The stack's text is read, since test runners map that to the source.
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const OWN_FOLDER = fileURLToPath(new URL('../../', import.meta.url));
const MAX_CALLERS = 6;
const STACK_FRAMES = 30;

/** The `file:line` of each frame outside this package and Node, innermost first. Other packages count only if no such frame is left. */
export function callersIn(error: unknown): string[] {
  const lines = String(Object(error).stack ?? '').split('\n');
  const places = lines.flatMap((frame) => {
    const [, place = '', line] = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/.exec(frame) ?? [];
    const file = place.startsWith('file:///') ? fileURLToPath(place) : place;
    if (!path.isAbsolute(file) || file.startsWith(OWN_FOLDER)) return [];
    const relative = path.relative(process.cwd(), file);
    return `${relative.startsWith('..') ? file : relative}:${line}`;
  });
  const own = places.filter((place) => !place.split(path.sep).includes('node_modules'));
  return [...new Set(own.length > 0 ? own : places.slice(0, 1))].slice(0, MAX_CALLERS);
}

export function currentCallers(): string[] {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', STACK_FRAMES);
  const here = new Error();
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return callersIn(here);
}
