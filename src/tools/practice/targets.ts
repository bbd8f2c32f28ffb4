import type { Rect } from '../../contract.js';
import { checkImageOptions, fromBgra, type Image } from '../../formats/pictures/image.js';
import { centreOf, rectAt, sizeOf } from '../../geometry.js';
import { Canvas } from './canvas.js';

/** The buttons that are found by their pictures: one that comes late, and one that is greyed out. */
export const LATE: Rect = { left: 40, top: 200, right: 179, bottom: 249 };
export const GREYED: Rect = { left: 250, top: 100, right: 389, bottom: 149 };
export const LATE_MS = 400;

export const BACKDROP = 0x14202b;

export function drawButton(canvas: Canvas, rect: Rect, label: string, face: number, ink: number): void {
  canvas.roundedRect(rect, 9, face);
  canvas.text(label, centreOf(rect), { heightPx: 16, color: ink, centred: true });
}

function pictureOf(label: string, face: number, ink: number): Image {
  const size = sizeOf(LATE);
  const canvas = new Canvas(size, BACKDROP);
  drawButton(canvas, rectAt({ x: 0, y: 0 }, size), label, face, ink);
  return fromBgra(canvas.pixels, size, checkImageOptions({ format: 'bgra' }));
}

export const drawTargets = (): Record<'late' | 'save' | 'greyedSave', Image> => ({
  late: pictureOf('LATE', 0x2c6350, 0xe8eef2),
  save: pictureOf('SAVE', 0x2c4a63, 0xe8eef2),
  greyedSave: pictureOf('SAVE', 0x1f2d3a, 0x5a6b79),
});
