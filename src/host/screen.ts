import path from 'node:path';
import type { Point, Rect } from '../contract.js';
import { need, type Desktop, type Monitor } from '../desktop/ports/index.js';
import type { EngineLink } from '../engine/threads/link.js';
import { readFontName } from '../formats/font-name.js';
import { checkImageOptions, type Image, type ImageOptions } from '../formats/pictures/image.js';
import { readLimited } from '../formats/read-file.js';
import { rectAround, union } from '../geometry.js';
import { checkFlag, checkInteger, checkOptions, checkPoint, checkRect, checkString, invalid } from '../validate.js';
import { checkWindow, type WindowOption } from './input/channel.js';

export interface CaptureOptions extends WindowOption, ImageOptions {
  /** Default: the whole client area, or the whole screen. */
  rect?: Rect;
}

export interface RenderTextOptions extends ImageOptions {
  /** The path of a `.ttf` or `.otf` file. */
  font: string;
  /** The em size. */
  sizePx: number;
  /** 0xRRGGBB. Default white. */
  color?: number;
  /** 0xRRGGBB. Default black. */
  background?: number;
  /** Default true. */
  antialias?: boolean;
}

export interface Screen {
  monitors(): Monitor[];
  /** The box around all monitors. */
  bounds(): Rect;
  /** Pixel (x, y) of a window's capture is the client point (x, y) of a click. */
  capture(options?: CaptureOptions): Promise<Image>;
  /** The colour at a point, as 0xRRGGBB. */
  pixel(point: Point, options?: WindowOption): Promise<number>;
  /** Text as GDI draws it, for comparing with a capture. Windows only. */
  renderText(text: string, options: RenderTextOptions): Promise<Image>;
}

const MAX_FONT_BYTES = 64 * 1024 * 1024;

/** `live` gives the desktop while the host is open. */
export function createScreen(engine: EngineLink, live: () => Desktop): Screen {
  async function capture(options: CaptureOptions = {}): Promise<Image> {
    live();
    const format = checkImageOptions(checkOptions('options', options, ['window', 'rect', 'format', 'threshold']));
    const hwnd = checkWindow(options.window);
    return engine.query('capture', hwnd, options.rect === undefined ? null : checkRect('rect', options.rect), format);
  }

  return {
    monitors: () => structuredClone(live().screen.monitors()),
    bounds: () => ({ ...union(live().screen.monitorRects()) }),
    capture,

    async pixel(point, options = {}) {
      const { data } = await capture({
        ...checkOptions('options', options, ['window']),
        rect: rectAround(checkPoint('point', point)),
      });
      return (data[0]! << 16) | (data[1]! << 8) | data[2]!;
    },

    async renderText(text, options) {
      need(live(), 'text');
      checkOptions('options', options, ['font', 'sizePx', 'color', 'background', 'antialias', 'format', 'threshold']);
      if (checkString('text', text) === '') throw invalid('text', text, 'one character or more');
      const format = checkImageOptions(options);
      const spec = {
        text,
        fontPath: path.resolve(checkString('font', options.font)),
        sizePx: checkInteger('sizePx', options.sizePx, 1, 2048),
        color: checkInteger('color', options.color ?? 0xffffff, 0, 0xffffff),
        background: checkInteger('background', options.background ?? 0, 0, 0xffffff),
        antialias: checkFlag('antialias', options.antialias, true),
      };
      const face = readFontName(await readLimited(spec.fontPath, MAX_FONT_BYTES), spec.fontPath);
      live();
      return engine.query('render', { ...spec, ...face }, format);
    },
  };
}
