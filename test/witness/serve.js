import { createInterface } from 'node:readline';
import { setImmediate as nextTick } from 'node:timers/promises';

const write = (value) => process.stdout.write(`${JSON.stringify(value)}\n`);
let counts = null;
let moves = null;

export function print(event) {
  if (event.type === 'move') moves?.push({ x: event.x, y: event.y, atMs: performance.now() });
  if (counts) counts[event.type] = (counts[event.type] ?? 0) + 1;
  else write(event);
}

const tally = {
  /** From now on events are only counted, which costs a benchmark nothing to read. */
  startCounting: () => void (counts = {}),
  counts: () => counts,
  /** The moves that arrived since the last call, each with its time. */
  takeMoves: () => (moves ??= []).splice(0),
};

/** Answers a line of JSON for each command on stdin, and pumps the windows' events in between. */
export async function serve(commands, pump) {
  createInterface(process.stdin)
    .on('line', (line) => {
      const { id, name, args } = JSON.parse(line);
      pump(0);
      write({ id, result: (commands[name] ?? tally[name])(...args) ?? null });
    })
    .on('close', () => process.exit());
  for (;;) {
    pump(3);
    await nextTick();
  }
}
