import type { Point } from '../../contract.js';
import type { SurfaceEvent } from '../../desktop/ports/index.js';
import { centreOf, contains, topLeft } from '../../geometry.js';
import { Canvas } from './canvas.js';
import { BUTTONS, DOT, PRACTICE_SIZE, SLIDER, sliderValue } from './layout.js';
import { BACKDROP, GREYED, LATE, drawButton, drawTargets } from './targets.js';

const COLOR = {
  band: 0x1c2c3a,
  button: 0x2c4a63,
  lit: 0x3f7cac,
  text: 0xe8eef2,
  dim: 0x8aa0b2,
  move: 0x5fd3bc,
  press: 0xffb347,
};
const THUMB_PX = 11;
const KEPT_MARKS = 700;

/** What the practice window has received, and its picture. */
export class PracticeView {
  /** Whether the button that comes late has come. */
  late: boolean = false;
  private readonly targets: ReturnType<typeof drawTargets> = drawTargets();
  private readonly moves: Point[] = [];
  private readonly presses: Point[] = [];
  private pressCount: number = 0;
  private thumbX: number = SLIDER.left;
  private sliding: boolean = false;
  private downAt: Point | null = null;

  receive(event: SurfaceEvent): void {
    const marks = event.type === 'down' ? this.presses : this.moves;
    if (marks.push(event) > KEPT_MARKS) marks.shift();
    if (event.type === 'down') {
      this.pressCount++;
      this.downAt = event;
      this.sliding = Math.abs(event.y - SLIDER.top) <= THUMB_PX;
    }
    if (this.sliding) this.thumbX = SLIDER.left + (sliderValue(event.x) * (SLIDER.right - SLIDER.left)) / 100;
    if (event.type === 'up') [this.sliding, this.downAt] = [false, null];
  }

  draw(): Uint8Array {
    const canvas = new Canvas(PRACTICE_SIZE, BACKDROP);
    const small = { heightPx: 8, color: COLOR.dim };
    canvas.roundedRect({ left: 0, top: 0, right: PRACTICE_SIZE.width - 1, bottom: 63 }, 0, COLOR.band);
    canvas.text('MOUSEWRIGHT', { x: 40, y: 32 }, { heightPx: 16, color: COLOR.text });
    canvas.disc({ x: 400, y: 32 }, 2, COLOR.move);
    canvas.text('MOVES', { x: 412, y: 32 }, small);
    canvas.disc({ x: 490, y: 32 }, 4, COLOR.press);
    canvas.text(`PRESSES ${this.pressCount}`, { x: 504, y: 32 }, small);

    for (const [name, rect] of Object.entries(BUTTONS)) {
      const face = this.downAt && contains(rect, this.downAt) ? COLOR.lit : COLOR.button;
      drawButton(canvas, rect, name.toUpperCase(), face, COLOR.text);
    }
    canvas.disc(centreOf(DOT), 13, COLOR.dim);
    canvas.disc(centreOf(DOT), 12, BACKDROP);
    canvas.disc(centreOf(DOT), 1, COLOR.text);
    canvas.text('ONE PIXEL', { x: DOT.left, y: DOT.top + 28 }, { ...small, centred: true });

    const y = SLIDER.top;
    canvas.line({ x: SLIDER.left, y }, { x: SLIDER.right, y }, 4, COLOR.button);
    canvas.line({ x: SLIDER.left, y }, { x: this.thumbX, y }, 4, COLOR.lit);
    canvas.disc({ x: this.thumbX, y }, THUMB_PX, COLOR.text);
    canvas.text(`SLIDER ${sliderValue(this.thumbX)}`, { x: SLIDER.left, y: y + 36 }, small);

    for (const point of this.moves) canvas.disc(point, 1.4, COLOR.move);
    for (const point of this.presses) canvas.disc(point, 4, COLOR.press);
    // The buttons are drawn over the marks, which would otherwise change their appearance.
    canvas.stamp(this.targets.greyedSave, topLeft(GREYED));
    if (this.late) canvas.stamp(this.targets.late, topLeft(LATE));
    return canvas.pixels;
  }
}
