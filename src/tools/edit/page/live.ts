import { delay, say } from './dom.js';
import { call } from './server.js';

const REFRESH_MS = 400;

/** The window's latest picture. It sends `change`. */
export class Live extends EventTarget {
  hwnd: number | null = null;
  /** The size that the map was drawn for. */
  wanted: { width: number; height: number } | null = null;
  readonly canvas: HTMLCanvasElement = Object.assign(document.createElement('canvas'), { width: 0, height: 0 });
  private readonly context: CanvasRenderingContext2D = this.canvas.getContext('2d', { willReadFrequently: true })!;
  private last: string = '';

  async keepFresh(): Promise<never> {
    for (;;) {
      if (!document.hidden) say('notice', await this.refresh().catch((error: Error) => error.message));
      await delay(REFRESH_MS);
    }
  }

  /** 0xRRGGBB, or null outside the window. */
  colorAt(x: number, y: number): number | null {
    if (x < 0 || y < 0 || x >= this.canvas.width || y >= this.canvas.height) return null;
    const [red, green, blue] = this.context.getImageData(x, y, 1, 1).data;
    return (red! << 16) | (green! << 8) | blue!;
  }

  /** Gives what the user should know. */
  private async refresh(): Promise<string> {
    if (this.hwnd === null) return 'Choose a window above.';
    const { png: src, warning } = await call('frame', { hwnd: this.hwnd });
    if (src !== this.last) {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      Object.assign(this.canvas, { width: image.width, height: image.height });
      this.context.drawImage(image, 0, 0);
      this.last = src;
      this.dispatchEvent(new Event('change'));
    }
    const [{ width, height }, { wanted }] = [this.canvas, this];
    const differs = wanted && (wanted.width !== width || wanted.height !== height);
    return differs ? `The window is ${width}×${height}, and the map is for ${wanted.width}×${wanted.height}.` : warning;
  }
}
