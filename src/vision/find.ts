import type { Point, Rect, Size } from '../contract.js';
import { checkImage, type Image } from '../formats/pictures/image.js';
import { heightOf, intersect, rectAt, widthOf } from '../geometry.js';
import { checkInteger, checkOptions, checkRect } from '../validate.js';
import { DEFAULT_TOLERANCE, accepts, checkPicture, pixelsOf, toPattern, type Pattern, type Pixels } from './pattern.js';
import { chooseProbes, type Probes } from './probes.js';

export interface FindOptions {
  /** 0 to 255, for each channel of each pixel. Default 16. */
  tolerance?: number;
  /** Where in the image to look. Default: all of it. */
  within?: Rect;
}

interface Place extends Point {
  /** The sum of all differences. */
  readonly distance: number;
}

const SUSPECTS = 8;

/** Tests places of one pattern in one image. */
class Examiner {
  /** The pixels that have failed lately, which are tried first: places that fail tend to fail alike. */
  private readonly suspects: Int32Array = new Int32Array(SUSPECTS);
  private readonly offsets: Int32Array = new Int32Array(SUSPECTS);
  private next: number = 0;

  constructor(
    private readonly image: Pixels,
    private readonly pattern: Pattern,
  ) {}

  matches(start: number): boolean {
    const { suspects, offsets } = this;
    const { values } = this.image;
    const { least, most } = this.pattern;
    for (let k = 0; k < SUSPECTS; k++)
      if (!accepts(least[suspects[k]!]!, most[suspects[k]!]!, values[start + offsets[k]!]!)) return false;
    return this.matchesAll(start);
  }

  distanceAt(start: number): number {
    const { width, height, values: own } = this.pattern;
    const { values, width: imageWidth } = this.image;
    let sum = 0;
    for (let y = 0, i = 0; y < height; y++) {
      for (let at = start + y * imageWidth, end = at + width; at < end; at++, i++) {
        const [a, b] = [own[i]!, values[at]!];
        if ((a ^ b) << 8 === 0 || a >>> 24 === 0) continue;
        for (let bit = 0; bit < 24; bit += 8) sum += Math.abs(((a >> bit) & 255) - ((b >> bit) & 255));
      }
    }
    return sum;
  }

  private matchesAll(start: number): boolean {
    const { width, height, least, most, values: own } = this.pattern;
    const { values, width: imageWidth } = this.image;
    for (let y = 0, i = 0; y < height; y++) {
      for (let at = start + y * imageWidth, end = at + width; at < end; at++, i++) {
        if (values[at] === own[i] || accepts(least[i]!, most[i]!, values[at]!)) continue;
        this.suspects[this.next] = i;
        this.offsets[this.next] = at - start;
        this.next = (this.next + 1) % SUSPECTS;
        return false;
      }
    }
    return true;
  }
}

/** Reads the grid for one pattern, and collects the places that match. */
class Scan {
  readonly places: Place[] = [];
  private readonly examiner: Examiner;
  /** For each value of each channel, a bit for each probe that accepts it. */
  private readonly table: Int32Array = new Int32Array(3 * 256);
  private readonly probeX: Int32Array;
  private readonly probeY: Int32Array;
  /** Where the picture's top left corner can be. */
  private readonly corners: Rect;

  constructor(
    private readonly image: Pixels,
    private readonly area: Rect,
    pattern: Pattern,
    private readonly probes: Probes,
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

  readRow(y: number): void {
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
    const { corners, examiner } = this;
    for (; hits !== 0; hits &= hits - 1) {
      const probe = 31 - Math.clz32(hits & -hits);
      const x = gridX - this.probeX[probe]!;
      const y = gridY - this.probeY[probe]!;
      if (x < corners.left || x > corners.right || y < corners.top || y > corners.bottom) continue;
      const start = y * this.image.width + x;
      if (examiner.matches(start)) this.places.push({ x, y, distance: examiner.distanceAt(start) });
    }
  }
}

const readingOrder = (a: Point, b: Point): number => a.y - b.y || a.x - b.x;

/** Of places that overlap by more than half, keeps the closest, and of equals the first. */
function distinct(places: Place[], { width, height }: Size): Place[] {
  const overlaps = (a: Point, b: Point): boolean =>
    2 * Math.max(0, width - Math.abs(a.x - b.x)) * Math.max(0, height - Math.abs(a.y - b.y)) > width * height;
  const cells = new Map<number, Place[]>();
  const cellOf = (x: number, y: number): number => Math.floor(y / height) * 0x20000 + Math.floor(x / width);
  return places
    .sort((a, b) => a.distance - b.distance || readingOrder(a, b))
    .filter((place) => {
      // Such a neighbour is less than half the picture away.
      for (const y of [place.y - height / 2, place.y + height / 2])
        for (const x of [place.x - width / 2, place.x + width / 2])
          if (cells.get(cellOf(x, y))?.some((kept) => overlaps(kept, place))) return false;
      const cell = cellOf(place.x, place.y);
      return cells.set(cell, [...(cells.get(cell) ?? []), place]);
    })
    .sort(readingOrder);
}

/** `findPicture`, for arguments that have been checked. */
export function findMatches(image: Image, picture: Image, tolerance: number, within: Rect | null): Rect[] {
  const whole = rectAt({ x: 0, y: 0 }, image);
  const area = intersect(whole, within ?? whole);
  if (!area || widthOf(area) < picture.width || heightOf(area) < picture.height) return [];
  const [pixels, own] = pixelsOf(image, picture);
  const pattern = toPattern(own, tolerance);
  const probes = chooseProbes(pixels, area, pattern);
  const scan = new Scan(pixels, area, pattern, probes);
  for (let y = area.top; y <= area.bottom; y += probes.stepY) scan.readRow(y);
  return distinct(scan.places, picture).map((place) => rectAt(place, picture));
}

export const checkTolerance = (tolerance: unknown = DEFAULT_TOLERANCE): number =>
  checkInteger('tolerance', tolerance, 0, 255);

/** Every place where `image` shows `picture`, in reading order. Pure. */
export function findPicture(image: Image, picture: Image, options: FindOptions = {}): Rect[] {
  const { tolerance, within } = checkOptions('options', options, ['tolerance', 'within']);
  const area = within === undefined ? null : checkRect('within', within);
  return findMatches(checkImage('image', image), checkPicture('picture', picture), checkTolerance(tolerance), area);
}
