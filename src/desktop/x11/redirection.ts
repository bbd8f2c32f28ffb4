// Without a compositor, the server keeps no pixels of a window's covered parts. Composite's automatic redirection makes it
// keep them, and changes nothing on the screen. The server ends a redirection with the connection that has asked for it.
import type { Hwnd, Rect } from '../../contract.js';
import { heightOf, intersect, shift, widthOf } from '../../geometry.js';
import { systemClock, waitFor } from '../clock.js';
import { FRAME_MS, unlessGone, type Screenshot } from '../ports/index.js';
import { captureWindow, readPixels, type Allocate, type Camera } from './capture.js';
import { sameProgram } from './windows/owners.js';
import { ping } from './windows/ping.js';
import { attributes, descendants, geometry, lineage, topLevel } from './windows/tree.js';
import { X } from './wire/index.js';

const AUTOMATIC = 0;
const GC_FOREGROUND_AND_SUBWINDOW_MODE = 0x8004;
const INCLUDE_INFERIORS = 1;
/** The colour of a covered part until its program has painted it. The server would leave the cover's pixels there. */
const UNPAINTED = 0x010302;
const REPAINT_LIMIT_MS = 700;
/** A program that takes no pings has painted once it has slept for this long. */
const QUIET_MS = 5;

type Part = Screenshot['obscured'][number];

/** Captures windows, and redirects one when another window is first found over it. */
export class Redirection {
  /** For each top-level window, the client rects that its program has yet to paint. */
  private readonly unpainted: Map<Hwnd, readonly Part[]> = new Map();

  constructor(private readonly camera: Camera) {}

  capture(hwnd: Hwnd, rect: Rect, allocate?: Allocate): Screenshot {
    const { x } = this.camera;
    const take = (): Screenshot => x.exclusively(() => captureWindow(this.camera, hwnd, rect, allocate));
    // The program cannot paint while the server is grabbed.
    if (!x.isExclusive) this.forgetPainted(FRAME_MS);
    let shot = take();
    const top = shot.obscured.length > 0 || this.unpainted.size > 0 ? topLevel(x, hwnd) : null;
    if (top === null) return shot;
    if (!x.isExclusive && x.extension('Composite') !== null && this.isUnderOtherWindow(top, shot)) {
      x.exclusively(() => this.redirect(top));
      this.forgetPainted(REPAINT_LIMIT_MS);
      shot = take();
    }
    const missing = (this.unpainted.get(top) ?? []).flatMap((part) => {
      const shared = intersect(this.translate(part.rect, top, hwnd), rect);
      return shared ? { ...part, rect: shared } : [];
    });
    return { ...shot, obscured: [...shot.obscured, ...missing] };
  }

  /** The program's own menus and tooltips come and go too often to be worth a redirection. */
  private isUnderOtherWindow(top: Hwnd, { obscured }: Screenshot): boolean {
    const { x } = this.camera;
    const own = lineage(x, top);
    return obscured.some(
      ({ cover }) =>
        cover !== null &&
        !lineage(x, cover).includes(own.at(-1)!) &&
        !(attributes(x, cover)?.popup && sameProgram(x, cover, top)),
    );
  }

  private redirect(top: Hwnd): void {
    const { x } = this.camera;
    const { width, height } = geometry(x, top);
    const { obscured } = captureWindow(this.camera, top, { left: 0, top: 0, right: width - 1, bottom: height - 1 });
    x.tell(X.CompositeRedirectWindow, [lineage(x, top).at(-1)!, AUTOMATIC]);
    const areaOf = (rect: Rect): number[] => [rect.left, rect.top, widthOf(rect), heightOf(rect)];
    const graphics = x.newId();
    x.tell(X.CreateFillGC, [graphics, top, GC_FOREGROUND_AND_SUBWINDOW_MODE, UNPAINTED, INCLUDE_INFERIORS]);
    for (const { rect } of obscured) x.tell(X.FillRectangle, [top, graphics, ...areaOf(rect)]);
    x.tell(X.FreeGC, [graphics]);
    // Clearing paints each window's background, if it has one, and asks its program for the rest.
    for (const window of [top, ...descendants(x, top)])
      for (const { rect } of obscured)
        unlessGone(() => x.tell(X.ClearArea, [1, window, ...areaOf(this.translate(rect, top, window))]));
    this.unpainted.set(top, obscured);
  }

  /** Waits for the windows that have been redirected to paint. A hung program's parts stay on the list. */
  private forgetPainted(limitMs: number): void {
    const { x } = this.camera;
    for (const [top, parts] of this.unpainted) {
      const answers = (graceMs: number): boolean => ping(x, top, { limitMs, graceMs }) !== 'silent';
      if (!answers(0)) continue;
      let left = parts;
      const isPainted = (): boolean => (left = left.filter(({ rect }) => this.isUnpainted(top, rect))).length === 0;
      const nextFrame = (): void => systemClock.sleepUntil(systemClock.now() + FRAME_MS);
      // A toolkit paints at the frame after it has read the request.
      nextFrame();
      if (!answers(QUIET_MS)) continue;
      if (waitFor(systemClock, limitMs, isPainted, nextFrame)) this.unpainted.delete(top);
      else this.unpainted.set(top, left);
    }
  }

  /** Whether most of a part still has the colour that it was filled with. Some programs leave a border or a corner unpainted. */
  private isUnpainted(top: Hwnd, rect: Rect): boolean {
    const bytes = unlessGone(() => readPixels(this.camera, top, rect));
    const pixels = bytes ? new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4) : new Uint32Array();
    return 2 * pixels.reduce((count, bgra) => count + Number((bgra & 0xffffff) === UNPAINTED), 0) > pixels.length;
  }

  private translate(rect: Rect, from: Hwnd, to: Hwnd): Rect {
    const [source, target] = [from, to].map((window) => geometry(this.camera.x, window).origin);
    return shift(rect, { x: source!.x - target!.x, y: source!.y - target!.y });
  }
}
