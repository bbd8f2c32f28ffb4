// Sleeps at 125 Hz for as many ms as its input says, and prints its p99 lateness: what the machine itself adds.
import { text } from 'node:stream/consumers';
import { quantile } from './figures.js';

const TICK_MS = 8;
const cell = new Int32Array(new SharedArrayBuffer(4));
const lateness = [];
const durationMs = Number(await text(process.stdin));
for (const endMs = performance.now() + durationMs; performance.now() < endMs;) {
  const dueMs = performance.now() + TICK_MS;
  Atomics.wait(cell, 0, 0, TICK_MS);
  // As in playback, a long stall makes every deadline within it late.
  let lateMs = performance.now() - dueMs;
  do lateness.push(lateMs);
  while ((lateMs -= TICK_MS) > 0);
}
console.log(quantile(lateness, 0.99));
