import type { Hwnd, Point } from '../../contract.js';
import { clientArea, toClient } from '../../desktop/frame.js';
import { infoOf, need, unlessGone } from '../../desktop/ports/index.js';
import type { Overview } from '../../engine/snapshots.js';
import type { MousewrightError } from '../../errors.js';
import { contains } from '../../geometry.js';
import type { HostContext } from '../../host/action.js';
import { selectorByName, type Hit } from './selectors.js';

const REST_MS = 50;
const KEPT = 12;
/** An overview is kept only if the pointer has come this far since the one before. */
const APART_PX = 24;

/** Keeps taking overviews of a window, since a press has changed the window before the recorder hears of the press. */
export class Watcher {
  /** Latest first. */
  history: Overview[] = [];
  /** Called with each overview, and the time at which it was begun. */
  onOverview: (overview: Overview, begunMs: number) => void = () => {};
  private stopped: boolean = false;

  constructor(
    private readonly context: HostContext,
    readonly hwnd: Hwnd,
  ) {}

  async takeOverview(): Promise<void> {
    const begunMs = this.context.desktop.clock.now();
    const overview = await this.context.engine.query('takeOverview', this.hwnd);
    const [last, earlier] = this.history;
    const near =
      last && earlier && Math.hypot(last.cursor.x - earlier.cursor.x, last.cursor.y - earlier.cursor.y) < APART_PX;
    this.history = [overview, ...this.history.slice(near ? 1 : 0, KEPT)];
    this.onOverview(overview, begunMs);
  }

  /** Resolves when it is stopped, or the window has closed. */
  async keepLooking(): Promise<void> {
    const windows = need(this.context.desktop, 'windows');
    while (!this.stopped && windows.exists(this.hwnd)) {
      await this.takeOverview().catch(
        (error: MousewrightError) => error.code === 'WINDOW_GONE' || Promise.reject(error),
      );
      await this.context.desktop.clock.delay(REST_MS);
    }
  }

  stop(): void {
    this.stopped = true;
  }

  /** The pane that input at a screen point goes to. Null for any other window. */
  hitAt(at: Point): Hit | null {
    const windows = need(this.context.desktop, 'windows');
    const { panes } = this.history[0]!;
    const isOnPane = ({ frame }: Hit['pane']): boolean => contains(clientArea(frame), toClient(frame, at));
    // A menu bar is outside the client area.
    const pane = panes.find(isOnPane) ?? panes.find((each) => selectorByName(this.history[0]!, { pane: each, at }));
    if (!pane) return null;
    const cover = unlessGone(() => windows.coverAt(pane.hwnd, at));
    const isOwn = cover === null || panes.some(({ hwnd }) => hwnd === cover) || this.popups().includes(cover);
    return isOwn ? { pane, at } : null;
  }

  /** Whether a screen point is on the title bar or the border of the window, or of a popup of it. */
  isOnFrame(at: Point): boolean {
    const { panes } = this.history[0]!;
    const own = infoOf(
      need(this.context.desktop, 'windows'),
      panes.map(({ hwnd }) => hwnd),
    );
    return (
      own.some(({ bounds }) => contains(bounds, at)) &&
      !panes.some(({ frame }) => contains(clientArea(frame), toClient(frame, at)))
    );
  }

  /** Where keys go: to the window, or to the dialog with this title. Null for any other window. */
  keyboardOwner(): { dialog: string | null } | null {
    const windows = need(this.context.desktop, 'windows');
    const front = windows.foreground();
    if (front === null) return null;
    if (front === unlessGone(() => windows.root(this.hwnd))) return { dialog: null };
    return this.popups().includes(front) ? { dialog: infoOf(windows, [front])[0]?.title || null } : null;
  }

  private popups(): Hwnd[] {
    const windows = need(this.context.desktop, 'windows');
    return unlessGone(() => windows.popups(windows.root(this.hwnd))) ?? [];
  }
}
