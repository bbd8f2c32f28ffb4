import type { Point, Rect, Size } from '../contract.js';
import { MousewrightError } from '../errors.js';
import { checkImage, type Image } from '../formats/pictures/image.js';
import { heightOf, intersect, rectAt, widthOf } from '../geometry.js';
import { checkInteger, checkOptions, checkRect } from '../validate.js';
import { DEFAULT_TOLERANCE, checkPicture, pixelsOf, toPattern } from './pattern.js';
import { chooseProbes } from './probes.js';
import { PAUSE_MS, Scan, type Place } from './scan.js';

export interface FindOptions {
  /** 0 to 255, for each channel of each pixel. Default 16. */
  tolerance?: number;
  /** Where in the image to look. Default: all of it. */
  within?: Rect;
}

export interface SearchOptions extends FindOptions {
  readonly tolerance: number;
  /** Called after about each `PAUSE_MS` of work, and told the work so far. It throws to end the search. */
  pause?(workMs: number): void;
  /** For a caller who needs one match: tells which places count. A search that is slow then ends at the second. */
  counts?(place: Rect): boolean;
}

/** With `complete` false, `places` are just two of the matches. */
export interface SearchResult {
  readonly places: Rect[];
  readonly complete: boolean;
}

/** A search that is over within this much work lists every match, which makes a better error than two of them. */
const QUICK_WORK_MS = 24;
const MAX_WORK_MS = 900;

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

function tooVague(places: number, tolerance: number): MousewrightError {
  const what =
    places > 1
      ? `matches at ${places} positions or more, overlapping ones included, which are too many to list`
      : 'nearly matches at too many positions to compare';
  return new MousewrightError(
    'AMBIGUOUS',
    `The picture ${what}. Its details are too faint for the tolerance of ${tolerance}, or repeat too often. Lower the tolerance, take in something distinct, or narrow the search with within.`,
  );
}

/** `findPicture`, for arguments that have been checked. */
export function searchPicture(image: Image, picture: Image, options: SearchOptions): SearchResult {
  const { tolerance, within, counts } = options;
  const whole = rectAt({ x: 0, y: 0 }, image);
  const area = intersect(whole, within ?? whole);
  if (!area || widthOf(area) < picture.width || heightOf(area) < picture.height) return { places: [], complete: true };
  const [pixels, own] = pixelsOf(image, picture);
  const pattern = toPattern(own, tolerance);
  const probes = chooseProbes(pixels, area, pattern);
  const rectOf = (place: Point): Rect => rectAt(place, picture);
  let workMs = 0;

  function spend(places: readonly Place[]): void {
    workMs += PAUSE_MS;
    options.pause?.(workMs);
    if (workMs > MAX_WORK_MS) throw tooVague(places.length, tolerance);
  }

  /** Two places that share no pixel cannot be merged into one match, whatever else is found. */
  function findApartFrom(first: Place): Place | undefined {
    const except = { ...rectOf(first), left: first.x - picture.width + 1, top: first.y - picture.height + 1 };
    const counted = (places: readonly Place[]): Place | undefined => places.find((place) => counts!(rectOf(place)));
    const pause = (places: readonly Place[]): boolean => counted(places) !== undefined || (spend(places), false);
    return counted(new Scan(pixels, area!, pattern, probes, { pause, except }).run());
  }

  let first: Place | undefined;
  let second: Place | undefined;
  function pause(places: readonly Place[]): boolean {
    if (counts && !first && workMs >= QUICK_WORK_MS) {
      first = places.find((place) => counts(rectOf(place)));
      second = first && findApartFrom(first);
    }
    return second !== undefined || (spend(places), false);
  }

  const places = new Scan(pixels, area, pattern, probes, { pause }).run();
  return { places: (second ? [first!, second] : distinct(places, picture)).map(rectOf), complete: !second };
}

export const checkTolerance = (tolerance: unknown = DEFAULT_TOLERANCE): number =>
  checkInteger('tolerance', tolerance, 0, 255);

/** Every place where `image` shows `picture`, in reading order. Pure. */
export function findPicture(image: Image, picture: Image, options: FindOptions = {}): Rect[] {
  const { tolerance, within } = checkOptions('options', options, ['tolerance', 'within']);
  const area = within === undefined ? undefined : checkRect('within', within);
  const images = [checkImage('image', image), checkPicture('picture', picture)] as const;
  return searchPicture(...images, { tolerance: checkTolerance(tolerance), within: area }).places;
}
