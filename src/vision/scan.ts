import type { Point, Rect } from '../contract.js';
import { contains } from '../geometry.js';
import { Examiner } from './examiner.js';
import type { Pattern, Pixels } from './pattern.js';
import type { Probes } from './probes.js';

export interface Place extends Point {
  /** The sum of all differences. */
  readonly distance: number;
}

export interface ScanOptions {
  /** Called after about each `PAUSE_MS` of work, and told the places so far. It returns true to end the scan. */
  pause(places: readonly Place[]): boolean;
  /** Top left corners that are passed over. */
  readonly except?: Rect;
}

/** Work is counted, not timed, so that a search gives the same answer on every machine. */
export const PAUSE_MS = 4;
/** The work of keeping a place and sorting it among the others, in about the nanoseconds that it takes. */
const PLACE_WORK = 1200;

/** Reads the grid for one pattern, and collects the places that match. */
export class Scan {
  private readonly places: Place[] = [];
  private readonly examiner: Examiner;
  /** For each value of each channel, a bit for each probe that accepts it. */
  private readonly table: Int32Array = new Int32Array(3 * 256);
  private readonly probeX: Int32Array;
  private readonly probeY: Int32Array;
  /** Where the picture's top left corner can be. */
  private readonly corners: Rect;
  private ended: boolean = false;

  constructor(
    private readonly image: Pixels,
    private readonly area: Rect,
    pattern: Pattern,
    private readonly probes: Probes,
    private readonly options: ScanOptions,
  ) {
    this.examiner = new Examiner(image, pattern);
    this.probeX = Int32Array.from(probes.indexes, (index) => index % pattern.width);
    this.probeY = Int32Array.from(probes.indexes, (index) => Math.floor(index / pattern.width));
    this.corners = { ...area, right: area.right - pattern.width + 1, bottom: area.bottom - pattern.height + 1 };
    probes.indexes.forEach((index, probe) => {
      for (let channel = 0; channel < 3; channel++) {
        const [least, most] = [pattern.least, pattern.most].map((bounds) => (bounds[index]! >> (8 * channel)) & 255);
        for (let value = least!; value <= most!; value++) this.table[channel * 256 + value]! |= 1 << probe;
      }
    });
  }

  run(): Place[] {
    const { area, probes } = this;
    for (let y = area.top; y <= area.bottom && !this.ended; y += probes.stepY) this.readRow(y);
    return this.places;
  }

  private readRow(y: number): void {
    const { table } = this;
    const { values, width } = this.image;
    const { stepX } = this.probes;
    // A value that no probe accepts. Most pixels of a window are the same as the last.
    let dull = NaN;
    for (let row = y * width, at = row + this.area.left, last = row + this.area.right; at <= last; at += stepX) {
      const value = values[at]!;
      if (value === dull) continue;
      const hits = table[value & 255]! & table[256 + ((value >> 8) & 255)]! & table[512 + ((value >> 16) & 255)]!;
      if (hits === 0) dull = value;
      else this.follow(hits, at - row, y);
    }
  }

  private follow(hits: number, gridX: number, gridY: number): void {
    const { corners, examiner, options } = this;
    for (; hits !== 0 && !this.ended; hits &= hits - 1) {
      const probe = 31 - Math.clz32(hits & -hits);
      const x = gridX - this.probeX[probe]!;
      const y = gridY - this.probeY[probe]!;
      if (x < corners.left || x > corners.right || y < corners.top || y > corners.bottom) continue;
      if (options.except && contains(options.except, { x, y })) continue;
      const distance = examiner.distanceAt(x, y);
      if (distance >= 0) {
        this.places.push({ x, y, distance });
        examiner.work += PLACE_WORK;
      }
      for (; examiner.work >= PAUSE_MS * 1e6 && !this.ended; examiner.work -= PAUSE_MS * 1e6)
        this.ended = options.pause(this.places);
    }
  }
}
