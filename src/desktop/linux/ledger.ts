import fs from 'node:fs';
import type { Point } from '../../contract.js';
import { samePoint } from '../../geometry.js';
import type { Observed, RawEvent } from '../ports/index.js';
import { BUTTON_CODES } from '../virtual-keys.js';
import { monotonicMs } from './libc.js';

const ROW_VALUES = 4;
/** Every other row is a key's or a button's, by its code. */
const ROW = { pointer: 0, wheel: 0x200, layout: 0x201 };

function rowOf(event: Observed['event']): number {
  if (event.type === 'key') return event.code;
  return event.type === 'button' ? BUTTON_CODES[event.button]! : ROW[event.type === 'move' ? 'pointer' : 'wheel'];
}

/**
 * What has been injected, for desktops that tell nothing back. It is kept in a file, so that all threads that have the
 * descriptor agree. A row holds the writer's pid, the time, and two values.
 */
export class Ledger {
  constructor(private readonly descriptor: number) {}

  /** Where the pointer was last put or seen. */
  get pointer(): Point | null {
    const [pid, , x, y] = this.read(ROW.pointer);
    return pid === 0 ? null : { x, y };
  }

  /** `code` is a key's or a button's. */
  isDown(code: number): boolean {
    return this.read(code)[2] !== 0;
  }

  /** The event, with a move before it if its point is not the last known one. Otherwise it acts where the pointer really is. */
  placed<Event extends RawEvent>(event: Event): (Event | { type: 'move'; at: Point })[] {
    const at = event.type === 'button' || event.type === 'wheel' ? event.at : null;
    const known = at && this.pointer;
    return known && !samePoint(known, at) ? [{ type: 'move', at }, event] : [event];
  }

  note(event: RawEvent): void {
    if (event.type === 'move') this.write(ROW.pointer, event.at.x, event.at.y);
    else if (event.type !== 'char') this.write(rowOf(event), Number('down' in event && event.down));
  }

  /** Notes where someone else has put the pointer. */
  notePointer({ x, y }: Point): void {
    this.write(ROW.pointer, x, y, -1);
  }

  /** The process that has injected such an event within `ageMs`, if one has. */
  sourceOf(event: Observed['event'], ageMs: number): number | null {
    const [pid, atMs] = this.read(rowOf(event));
    return pid > 0 && ((monotonicMs() - atMs) | 0) <= ageMs ? pid : null;
  }

  /** For how long the windows have been known to lie as `digest` says. */
  ageOfLayout(digest: number): number {
    const [pid, atMs, known] = this.read(ROW.layout);
    if (pid !== 0 && known === digest) return (monotonicMs() - atMs) >>> 0;
    this.write(ROW.layout, digest);
    return 0;
  }

  private read(row: number): [number, number, number, number] {
    const values = new Int32Array(ROW_VALUES);
    fs.readSync(this.descriptor, values, 0, values.byteLength, row * values.byteLength);
    return [...values] as [number, number, number, number];
  }

  private write(row: number, first: number, second: number = 0, pid: number = process.pid): void {
    const values = Int32Array.of(pid, monotonicMs(), first, second);
    fs.writeSync(this.descriptor, values, 0, values.byteLength, row * values.byteLength);
  }
}
