import type { Point, Rect, Size } from '../../contract.js';
import { convert, type Image } from '../../formats/pictures/image.js';
import { bottomRight, contains, intersect, rectAt, sameSize, topLeft, widthOf } from '../../geometry.js';

const WHITE = 0xffffff;

type Paint = { readonly rect: Rect } & (
  { readonly color: number } | { readonly pixels: Uint32Array; readonly opaque: boolean }
);

function blend(over: number, under: number): number {
  const alpha = (over >>> 24) / 255;
  const channel = (bit: number): number =>
    Math.round(((over >> bit) & 255) * alpha + ((under >> bit) & 255) * (1 - alpha)) << bit;
  return channel(0) | channel(8) | channel(16);
}

/** The paint of a simulated window, in its client coordinates. The paint outlasts a change of size. */
export class Painting {
  private paints: Paint[] = [];
  private canvas: (Size & { pixels: Uint32Array }) | null = null;

  fill(rect: Rect, color: number): void {
    this.add({ rect, color });
  }

  draw(image: Image, at: Point): void {
    const pixels = new Uint32Array(convert(image, 'bgra').data.buffer);
    this.add({ rect: rectAt(at, image), pixels, opaque: pixels.every((pixel) => pixel >>> 24 === 255) });
  }

  /** 0xRRGGBB for each pixel, which is BGRA in memory. */
  pixels({ width, height }: Size): Uint32Array {
    if (!this.canvas || !sameSize(this.canvas, { width, height })) {
      this.canvas = { width, height, pixels: new Uint32Array(width * height).fill(WHITE) };
      for (const paint of this.paints) this.apply(paint);
    }
    return this.canvas.pixels;
  }

  private add(paint: Paint): void {
    const { rect } = paint;
    if ('color' in paint || paint.opaque)
      this.paints = this.paints.filter(
        (old) => !contains(rect, topLeft(old.rect)) || !contains(rect, bottomRight(old.rect)),
      );
    this.paints.push(paint);
    this.apply(paint);
  }

  private apply(paint: Paint): void {
    const { canvas } = this;
    const part = canvas && intersect(paint.rect, rectAt({ x: 0, y: 0 }, canvas));
    if (!part) return;
    for (let y = part.top; y <= part.bottom; y++) {
      const row = canvas.pixels.subarray(y * canvas.width + part.left, y * canvas.width + part.right + 1);
      const start = (y - paint.rect.top) * widthOf(paint.rect) + part.left - paint.rect.left;
      if ('color' in paint) row.fill(paint.color);
      else
        row.forEach(
          (under, i) =>
            (row[i] = paint.opaque ? paint.pixels[start + i]! & WHITE : blend(paint.pixels[start + i]!, under)),
        );
    }
  }
}
