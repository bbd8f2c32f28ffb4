import { accepts, type Pattern, type Pixels } from './pattern.js';

const SUSPECTS = 8;
/** Places whose left edges lie in one band of this width share their last flaw. */
const BAND_BITS = 3;
/** The work of each step, in about the nanoseconds that it takes. */
const WORK = { place: 20, equalPixel: 2, otherPixel: 7 };

/** Compares one pattern with places in one image, and counts the work that this takes. */
export class Examiner {
  work: number = 0;
  /** The pattern's pixels that have failed lately, which are tried first: places that fail tend to fail alike. */
  private readonly suspects: Int32Array = new Int32Array(SUSPECTS);
  private readonly offsets: Int32Array = new Int32Array(SUSPECTS);
  private next: number = 0;
  /** For each band, the image's pixel that last spoilt a place. One speck on a plain area spoils every place over it. */
  private readonly flawX: Int32Array;
  private readonly flawY: Int32Array;

  constructor(
    private readonly image: Pixels,
    private readonly pattern: Pattern,
  ) {
    this.flawX = new Int32Array((image.width >> BAND_BITS) + 1);
    this.flawY = new Int32Array(this.flawX.length).fill(-1);
  }

  /** The sum of all differences at the place with this top left corner, or -1 if the place does not match. */
  distanceAt(x: number, y: number): number {
    const { suspects, offsets } = this;
    const { values, width } = this.image;
    const { least, most } = this.pattern;
    const start = y * width + x;
    const band = x >> BAND_BITS;
    this.work += WORK.place;
    if (this.hasFlaw(x, y, band)) return -1;
    for (let k = 0; k < SUSPECTS; k++)
      if (!accepts(least[suspects[k]!]!, most[suspects[k]!]!, values[start + offsets[k]!]!)) return -1;
    if (band === 0 || !this.hasFlaw(x, y, band - 1)) return this.compareAll(x, y);
    this.flawX[band] = this.flawX[band - 1]!;
    this.flawY[band] = this.flawY[band - 1]!;
    return -1;
  }

  private hasFlaw(x: number, y: number, band: number): boolean {
    const { width, height, least, most } = this.pattern;
    const column = this.flawX[band]! - x;
    const row = this.flawY[band]! - y;
    if (row < 0 || row >= height || column < 0 || column >= width) return false;
    const i = row * width + column;
    return !accepts(least[i]!, most[i]!, this.image.values[(y + row) * this.image.width + x + column]!);
  }

  /** The comparison runs from the last pixel to the first, because a flaw near the bottom right rules out the most later places. */
  private compareAll(x: number, y: number): number {
    const { width, height, least, most, values: own } = this.pattern;
    const { values, width: imageWidth } = this.image;
    const start = y * imageWidth + x;
    let sum = 0;
    let unequal = 0;
    let i = own.length - 1;
    rows: for (let row = height - 1; row >= 0; row--) {
      for (let first = start + row * imageWidth, at = first + width - 1; at >= first; at--, i--) {
        const a = own[i]!;
        const b = values[at]!;
        if ((a ^ b) << 8 === 0 || a >>> 24 === 0) continue;
        unequal++;
        if (!accepts(least[i]!, most[i]!, b)) break rows;
        sum += Math.abs((a & 255) - (b & 255)) + Math.abs(((a >> 8) & 255) - ((b >> 8) & 255));
        sum += Math.abs(((a >> 16) & 255) - ((b >> 16) & 255));
      }
    }
    this.work += (own.length - i - unequal) * WORK.equalPixel + unequal * WORK.otherPixel;
    if (i < 0) return sum;
    const [column, row] = [i % width, Math.floor(i / width)];
    this.suspects[this.next] = i;
    this.offsets[this.next] = row * imageWidth + column;
    this.next = (this.next + 1) % SUSPECTS;
    this.flawX[x >> BAND_BITS] = x + column;
    this.flawY[x >> BAND_BITS] = y + row;
    return -1;
  }
}
