import { byId } from './dom.js';
import { isSameRect, type Finder } from './finder.js';
import type { Live } from './live.js';
import type { Model } from './model.js';
import type { Edges } from './protocol.js';

const ZOOMS = [0.125, 0.25, 0.33, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32];
const GRID_ZOOM = 8;
const MARGIN_PX = 24;
const MAX_LABELS = 60;
const DASH = [5, 4];
const COLORS = {
  region: '#2f7bff',
  chosen: '#f0449b',
  match: '#12b85a',
  missing: '#e02d2d',
  picked: '#c45f00',
  grid: '#88888855',
};

/** A point in the window's pixels, with a fraction. */
export type AimTarget = { readonly x: number; readonly y: number };

/** Draws the window with the regions over it, at a zoom and an offset. */
export class View {
  readonly canvas: HTMLCanvasElement = byId('canvas');
  zoom: number = 1;
  /** The element that is being pointed at. */
  picked: { readonly label: string; readonly rect: Edges } | null = null;
  private offset: AimTarget = { x: MARGIN_PX, y: MARGIN_PX };
  private fitted: string = '';
  /** Whether the user has zoomed or panned since the window was fitted. */
  private isMoved: boolean = false;
  private due: boolean = false;

  constructor(
    private readonly model: Model,
    private readonly live: Live,
    private readonly finder: Finder,
  ) {
    for (const source of [model, finder]) source.addEventListener('change', () => this.redraw());
    live.addEventListener('change', () => (this.fitted === this.sizeKey() ? this.redraw() : this.fit()));
    new ResizeObserver(() => (this.isMoved || !this.fitted ? this.redraw() : this.fit())).observe(this.canvas);
  }

  spotOf({ offsetX, offsetY }: { offsetX: number; offsetY: number }): AimTarget {
    return { x: (offsetX - this.offset.x) / this.zoom, y: (offsetY - this.offset.y) / this.zoom };
  }

  fit(): void {
    const [{ clientWidth, clientHeight }, { width, height }] = [this.canvas, this.live.canvas];
    const room = Math.min(2, (clientWidth - MARGIN_PX) / width, (clientHeight - MARGIN_PX) / height);
    this.zoom = ZOOMS.findLast((zoom) => zoom <= room) ?? ZOOMS[0]!;
    this.offset = {
      x: Math.round((clientWidth - width * this.zoom) / 2),
      y: Math.round((clientHeight - height * this.zoom) / 2),
    };
    [this.fitted, this.isMoved] = [this.sizeKey(), false];
    this.canvas.ariaBusy = String(width === 0);
    this.redraw();
  }

  /** The pixel under `at` stays in place. */
  zoomBy(steps: number, at = { offsetX: this.canvas.clientWidth / 2, offsetY: this.canvas.clientHeight / 2 }): void {
    const { x, y } = this.spotOf(at);
    this.zoom = ZOOMS[ZOOMS.indexOf(this.zoom) + steps] ?? this.zoom;
    this.offset = { x: Math.round(at.offsetX - x * this.zoom), y: Math.round(at.offsetY - y * this.zoom) };
    this.isMoved = true;
    this.redraw();
  }

  pan(x: number, y: number): void {
    this.offset = { x: this.offset.x + x, y: this.offset.y + y };
    this.isMoved = true;
    this.redraw();
  }

  redraw(): void {
    if (!this.due) requestAnimationFrame(() => this.draw());
    this.due = true;
  }

  private sizeKey(): string {
    return `${this.live.window?.hwnd} ${this.live.canvas.width} ${this.live.canvas.height}`;
  }

  /** x, y, width and height on the canvas. */
  private boxOf({ left, top, right, bottom }: Edges): [number, number, number, number] {
    const { zoom, offset } = this;
    const [x, y] = [Math.min(left, right), Math.min(top, bottom)];
    return [
      offset.x + x * zoom,
      offset.y + y * zoom,
      (Math.abs(right - left) + 1) * zoom,
      (Math.abs(bottom - top) + 1) * zoom,
    ];
  }

  private draw(): void {
    const { canvas, live, zoom } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    this.due = false;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const context = canvas.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.imageSmoothingEnabled = zoom < 1;
    byId('fit').textContent = `${Math.round(zoom * 100)}%`;
    const whole = this.boxOf({ left: 0, top: 0, right: live.canvas.width - 1, bottom: live.canvas.height - 1 });
    if (live.canvas.width > 0) context.drawImage(live.canvas, ...whole);
    context.fillStyle = context.strokeStyle = COLORS.grid;
    context.strokeRect(...whole);
    for (let x = this.offset.x % zoom; zoom >= GRID_ZOOM && x < width; x += zoom) context.fillRect(x, 0, 1, height);
    for (let y = this.offset.y % zoom; zoom >= GRID_ZOOM && y < height; y += zoom) context.fillRect(0, y, width, 1);
    this.drawRegions(context);
    if (this.picked) drawPicked(context, this.picked.label, this.boxOf(this.picked.rect));
  }

  /** A dashed outline is a place at which the region is not found. */
  private drawRegions(context: CanvasRenderingContext2D): void {
    const [{ model, finder }, { clientWidth: width, clientHeight: height }] = [this, this.canvas];
    const shown = model.regions
      .flatMap((region) => {
        const result = finder.resultOf(region);
        const isMissing = result?.count === 0;
        return finder.placesOf(region).map((rect, i) => ({
          label: shorten(region.name) + (isMissing ? ' (not found)' : ''),
          box: this.boxOf(rect),
          color: isMissing ? COLORS.missing : COLORS.region,
          isDashed: isMissing || (region.anywhere && !!result && !result.rects.some((each) => isSameRect(each, rect))),
          isChosen: i === 0 && region.id === model.selectedId,
        }));
      })
      .filter(({ box: [x, y, across, down] }) => x < width && y < height && x + across > 0 && y + down > 0);
    for (const { box, color, isDashed } of shown) {
      context.strokeStyle = color;
      context.setLineDash(isDashed ? DASH : []);
      context.strokeRect(box[0] - 0.5, box[1] - 0.5, box[2] + 1, box[3] + 1);
    }
    context.fillStyle = `${COLORS.match}44`;
    for (const match of (model.selected && finder.resultOf(model.selected)?.rects) ?? [])
      context.fillRect(...this.boxOf(match));
    for (const { label, box, color } of shown.length <= MAX_LABELS ? shown : []) drawLabel(context, label, box, color);
    const chosen = shown.find(({ isChosen }) => isChosen);
    context.setLineDash(chosen?.isDashed ? DASH : []);
    if (chosen) drawChosen(context, chosen.label, chosen.box);
    context.setLineDash([]);
  }
}

const shorten = (name: string): string => (name.length > 24 ? `${name.slice(0, 23)}…` : name);

function drawPicked(context: CanvasRenderingContext2D, label: string, box: [number, number, number, number]): void {
  const [x, y, width, height] = box;
  drawLabel(context, shorten(label), box, COLORS.picked);
  Object.assign(context, { strokeStyle: COLORS.picked, fillStyle: `${COLORS.picked}22`, lineWidth: 2 });
  context.fillRect(...box);
  context.strokeRect(x - 1, y - 1, width + 2, height + 2);
}

function drawLabel(context: CanvasRenderingContext2D, text: string, [x, y]: number[], color: string): void {
  context.font = '11px system-ui, sans-serif';
  context.fillStyle = color;
  context.fillRect(x! - 1, y! - 16, context.measureText(text).width + 8, 15);
  context.fillStyle = '#fff';
  context.fillText(text, x! + 3, y! - 5);
}

function drawChosen(context: CanvasRenderingContext2D, name: string, box: [number, number, number, number]): void {
  const [x, y, width, height] = box;
  drawLabel(context, name, box, COLORS.chosen);
  Object.assign(context, { strokeStyle: COLORS.chosen, fillStyle: COLORS.chosen, lineWidth: 2 });
  context.strokeRect(x - 1, y - 1, width + 2, height + 2);
  for (const across of [x - 5, x + width - 1])
    for (const down of [y - 5, y + height - 1]) context.fillRect(across, down, 6, 6);
}
