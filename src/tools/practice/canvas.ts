import type { Point, Rect, Size } from '../../contract.js';
import type { Image } from '../../formats/pictures/image.js';
import { clamp, grow, rectAround } from '../../geometry.js';
import { GLYPH_ADVANCE, strokesOf } from './lettering.js';

// Several times faster than Math.hypot, and this runs for every pixel.
const length = (dx: number, dy: number): number => Math.sqrt(dx * dx + dy * dy);

/** Smooth shapes in BGRA pixels, so that the practice window looks the same on every desktop. Colours are 0xRRGGBB. */
export class Canvas {
  readonly pixels: Uint8Array;

  constructor(
    private readonly size: Size,
    background: number,
  ) {
    this.pixels = new Uint8Array(new Uint32Array(size.width * size.height).fill(background).buffer);
  }

  roundedRect(rect: Rect, radius: number, color: number): void {
    const core = grow(rect, -radius);
    this.shade(core, radius + 0.5, color, (x, y) =>
      length(x - clamp(x, core.left, core.right), y - clamp(y, core.top, core.bottom)),
    );
  }

  line(a: Point, b: Point, radius: number, color: number): void {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    this.shade(rectAround(a, b), radius, color, (x, y) => {
      const share = clamp(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
      return length(x - a.x - dx * share, y - a.y - dy * share);
    });
  }

  /** Copies a BGRA image that lies wholly on the canvas. */
  stamp({ width, height, data }: Image, { x, y }: Point): void {
    for (let row = 0; row < height; row++)
      this.pixels.set(data.subarray(row * width * 4, (row + 1) * width * 4), ((y + row) * this.size.width + x) * 4);
  }

  disc(centre: Point, radius: number, color: number): void {
    this.line(centre, centre, radius, color);
  }

  /** `at` is at half the height of the letters, and at the text's start or its middle. */
  text(
    text: string,
    at: Point,
    { heightPx, color, centred = false }: { heightPx: number; color: number; centred?: boolean },
  ): void {
    const unit = heightPx / 8;
    const left = at.x - (centred ? ((text.length * GLYPH_ADVANCE - 3) * unit) / 2 : 0);
    [...text].forEach((character, i) => {
      for (const stroke of strokesOf(character)) {
        const points = stroke.map(({ x, y }) => ({
          x: left + (i * GLYPH_ADVANCE + x) * unit,
          y: at.y + (y - 4) * unit,
        }));
        points.forEach((point, j) => this.line(points[j - 1] ?? point, point, Math.max(0.6, unit / 2), color));
      }
    });
  }

  /** Colours what lies within `radius` of a shape inside `box`. */
  private shade(box: Rect, radius: number, color: number, distance: (x: number, y: number) => number): void {
    const { pixels, size } = this;
    for (let y = Math.max(0, Math.floor(box.top - radius)); y < Math.min(size.height, box.bottom + radius + 1); y++) {
      for (let x = Math.max(0, Math.floor(box.left - radius)); x < Math.min(size.width, box.right + radius + 1); x++) {
        const cover = clamp(radius + 0.5 - distance(x, y), 0, 1);
        for (let channel = 0, at = (y * size.width + x) * 4; cover > 0 && channel < 3; channel++, at++) {
          pixels[at] = Math.round(pixels[at]! + (((color >> (8 * channel)) & 0xff) - pixels[at]!) * cover);
        }
      }
    }
  }
}
