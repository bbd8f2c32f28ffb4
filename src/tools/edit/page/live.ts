import { delay, explain, say } from './dom.js';
import type { ListedWindow, Size } from './protocol.js';
import { call } from './server.js';

const REFRESH_MS = 400;

/** The window's latest picture. It sends `change`, and `window` when the window is another or has closed. */
export class Live extends EventTarget {
  /** Null until the user chooses one, and again once that has closed. */
  window: ListedWindow | null = null;
  /** The size that the map was drawn for. */
  wanted: Size | null = null;
  /** Whether the map has regions whose places no size is checked for. */
  lacksSize: boolean = false;
  readonly canvas: HTMLCanvasElement = Object.assign(document.createElement('canvas'), { width: 0, height: 0 });
  private readonly context: CanvasRenderingContext2D = this.canvas.getContext('2d', { willReadFrequently: true })!;
  private last: string = '';

  private hasClosed: boolean = false;

  /** The last known size, which outlasts the window. */
  get size(): Size | null {
    const { width, height } = this.canvas;
    return width > 0 ? { width, height } : null;
  }

  choose(window: ListedWindow | null): void {
    [this.window, this.hasClosed, this.last] = [window, false, ''];
    this.dispatchEvent(new Event('window'));
  }

  needWindow(): ListedWindow {
    if (!this.window) throw new Error(this.whyNoWindow());
    return this.window;
  }

  async keepFresh(): Promise<never> {
    for (;;) {
      if (!document.hidden) say('notice', await this.refresh().catch(explain));
      await delay(REFRESH_MS);
    }
  }

  /** 0xRRGGBB, or null outside the window. */
  colorAt(x: number, y: number): number | null {
    if (x < 0 || y < 0 || x >= this.canvas.width || y >= this.canvas.height) return null;
    const [red, green, blue] = this.context.getImageData(x, y, 1, 1).data;
    return (red! << 16) | (green! << 8) | blue!;
  }

  private whyNoWindow(): string {
    return `${this.hasClosed ? 'The window has closed. ' : ''}Choose a window above.`;
  }

  private sizeWarning(): string {
    const { size, wanted } = this;
    if (this.lacksSize)
      return 'The map has no size, so its regions are pressed in a window of any size. Set one while no region is chosen.';
    const differs = this.window && size && wanted && (wanted.width !== size.width || wanted.height !== size.height);
    return differs
      ? `The window is ${size.width}×${size.height}, and the map is for ${wanted.width}×${wanted.height}.`
      : '';
  }

  /** Gives what the user should know. */
  private async refresh(): Promise<string> {
    const { window } = this;
    const frame = window && (await call('frame', window));
    if (window !== this.window) return '';
    if (window && !frame) {
      this.choose(null);
      this.hasClosed = true;
    }
    if (!frame) return `${this.whyNoWindow()} ${this.sizeWarning()}`.trim();
    const { png: src, warning } = frame;
    if (src !== this.last) {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      Object.assign(this.canvas, { width: image.width, height: image.height });
      this.context.drawImage(image, 0, 0);
      this.last = src;
      this.dispatchEvent(new Event('change'));
    }
    return `${this.sizeWarning()} ${warning}`.trim();
  }
}
