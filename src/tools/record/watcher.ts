import type { Hwnd, Point } from '../../contract.js';
import { clientArea, toClient, type Frame } from '../../desktop/frame.js';
import { infoOf, need, unlessGone, type Element, type WindowInfo } from '../../desktop/ports/index.js';
import { screenshotWindow } from '../../engine/resolve/screenshots.js';
import { orNull } from '../../errors.js';
import type { Image } from '../../formats/pictures/image.js';
import { contains, samePoint } from '../../geometry.js';
import type { HostContext } from '../../host/action.js';
import type { Dialog } from './steps.js';

export interface Pane extends Pick<WindowInfo, 'hwnd' | 'title' | 'pid' | 'bounds'> {
  readonly frame: Frame;
  readonly isMenu: boolean;
  /** Null where the window cannot be seen. */
  readonly image: Image | null;
}

/** The pixels of a window and its popups, front first, at one moment. */
export interface Screen {
  readonly panes: readonly Pane[];
  readonly cursor: Point;
  readonly foreground: Hwnd | null;
  readonly takenMs: number;
}

/** The elements that were in view. Reading them takes far longer than a screenshot does. */
export interface Reading {
  readonly begunMs: number;
  /** Null where the program tells none. */
  readonly elements: readonly Element[] | null;
  /** The recorded window's. */
  readonly title?: string;
}

/** A reading, with the screen at its start. */
export interface Overview {
  readonly reading: Reading;
  readonly screen: Screen;
}

/** What was known just before a press. */
export interface Evidence {
  readonly screen: Screen;
  /** Earlier screens along the pointer's way, latest first. */
  readonly trail: readonly Screen[];
  /** The first screen on which the pointer had rested for longer than a hover effect takes. */
  readonly rested: Screen | null;
  readonly overview: Overview;
}

const REST_MS = 30;
/** Screenshots take a quarter of a core at most. */
const REST_PER_SCREENSHOT = 3;
/** A press is heard of this much later, so a newer screenshot may show its effect. */
const HEARING_MS = 30;
const FADE_MS = 400;
const KEPT_RECENT = 4;
const KEPT_TRAIL = 10;
/** A screen joins the trail only if the pointer has come this far since the one before. */
const APART_PX = 24;

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const isInClient = ({ frame }: Pane, at: Point): boolean => contains(clientArea(frame), toClient(frame, at));

/** Keeps watching a window, since a press has changed the window before the recorder hears of the press. */
export class Watcher {
  onScreen: (screen: Screen) => void = () => {};
  onOverview: (overview: Overview) => void = () => {};
  overview!: Overview;
  private recent: Screen[] = [];
  private trail: Screen[] = [];
  private rested: Screen | null = null;
  private movedMs: number = 0;
  private stopped: boolean = false;
  private readonly passwordFields: Set<string> = new Set();

  constructor(
    private readonly context: HostContext,
    readonly hwnd: Hwnd,
  ) {}

  get screen(): Screen {
    return this.recent[0]!;
  }

  get evidence(): Evidence {
    const limitMs = this.context.desktop.clock.now() - HEARING_MS;
    const screen = this.recent.find(({ takenMs }) => takenMs <= limitMs) ?? this.recent.at(-1)!;
    const trail = this.trail.filter(({ takenMs }) => takenMs <= screen.takenMs);
    return { screen, trail, rested: this.rested, overview: this.overview };
  }

  async refresh(): Promise<void> {
    this.takeScreen();
    await this.read();
  }

  /** Resolves when it is stopped or the window has closed, after one more look at both. */
  async keepWatching(): Promise<void> {
    const { desktop } = this.context;
    const repeat = async (work: () => unknown, restPerMs: number): Promise<void> => {
      while (!this.stopped && need(desktop, 'windows').exists(this.hwnd)) {
        const startMs = desktop.clock.now();
        await work();
        await desktop.clock.delay(Math.max(REST_MS, restPerMs * (desktop.clock.now() - startMs)));
      }
    };
    await Promise.all([repeat(() => this.takeScreen(), REST_PER_SCREENSHOT), repeat(() => this.read(), 0)]);
    await this.refresh();
  }

  stop(): void {
    this.stopped = true;
  }

  /** The pane of `screen` that input at a screen point goes to. Null for any other window. */
  paneAt({ panes }: Screen, at: Point): Pane | null {
    const pane = panes.find(({ bounds }) => contains(bounds, at));
    const { desktop } = this.context;
    const windows = need(desktop, 'windows');
    // On X11 a title bar is a window of its own, which counts as a cover.
    const coverOf = (own: Pane): Hwnd | null | undefined =>
      isInClient(own, at) ? windows.coverAt(own.hwnd, at) : desktop.sync?.windowAt(at);
    // The press may have closed the pane already.
    const cover = pane && unlessGone(() => windows.state(pane.hwnd) === 'shown' && coverOf(pane));
    const isOwn = !cover || panes.some(({ hwnd }) => hwnd === cover) || this.popups().includes(cover);
    return (isOwn && pane) || null;
  }

  /** Where keys go: to the window, or to this dialog. Null for any other window. */
  keyboardOwner(): { dialog: Dialog | undefined } | null {
    const windows = need(this.context.desktop, 'windows');
    const { foreground, panes } = this.evidence.screen;
    // A key can close its window before it is heard of.
    const hasClosed = foreground !== null && unlessGone(() => windows.state(foreground)) !== 'shown';
    const front = hasClosed ? foreground : windows.foreground();
    if (front === null) return null;
    if (front === this.hwnd || front === unlessGone(() => windows.root(this.hwnd))) return { dialog: null };
    const pane =
      panes.find(({ hwnd }) => hwnd === front) ?? (this.popups().includes(front) && infoOf(windows, [front])[0]);
    return pane ? { dialog: this.dialogOf(pane) } : null;
  }

  /** Null for the window itself. Undefined for a popup that has no title to be found by. */
  dialogOf({ hwnd, title, pid }: NonNullable<Dialog>): Dialog | undefined {
    return hwnd === this.hwnd ? null : title ? { hwnd, title, pid } : undefined;
  }

  isOfSameProgram(at: Point): boolean {
    const { desktop } = this.context;
    const [other, own] = infoOf(need(desktop, 'windows'), [desktop.sync?.windowAt(at) ?? [], this.hwnd].flat());
    return !!own?.pid && own.pid === other?.pid;
  }

  private popups(): Hwnd[] {
    const windows = need(this.context.desktop, 'windows');
    return unlessGone(() => windows.popups(windows.root(this.hwnd))) ?? [];
  }

  private takeScreen(): void {
    const { desktop } = this.context;
    const windows = need(desktop, 'windows');
    const cursor = desktop.screen.cursor();
    const panes = infoOf(windows, [...this.popups(), this.hwnd]).flatMap(
      ({ hwnd, title, pid, bounds }) =>
        unlessGone(() => ({
          hwnd,
          title,
          pid,
          bounds,
          frame: windows.frame(hwnd),
          isMenu: windows.isMenu(hwnd),
          image: orNull(() => screenshotWindow(desktop, hwnd, null).image),
        })) ?? [],
    );
    const screen = { panes, cursor, foreground: windows.foreground(), takenMs: desktop.clock.now() };
    if (!this.recent[0] || !samePoint(cursor, this.screen.cursor)) [this.movedMs, this.rested] = [screen.takenMs, null];
    if (screen.takenMs - this.movedMs >= FADE_MS) this.rested ??= screen;
    const isNear =
      this.trail[0] &&
      distance(cursor, this.trail[0].cursor) < APART_PX &&
      this.trail[1] &&
      distance(cursor, this.trail[1].cursor) < 2 * APART_PX;
    this.trail = [screen, ...this.trail.slice(isNear ? 1 : 0, KEPT_TRAIL)];
    this.recent = [screen, ...this.recent.slice(0, KEPT_RECENT)];
    this.onScreen(screen);
  }

  /** A password field whose text has been revealed passes for an ordinary one. */
  private keepSecret(element: Element): Element {
    const { key, states } = element;
    if (states.password) this.passwordFields.add(key);
    return this.passwordFields.has(key)
      ? { ...element, value: undefined, states: { ...states, password: true } }
      : element;
  }

  private async read(): Promise<void> {
    const { screen } = this;
    const begunMs = this.context.desktop.clock.now();
    const told = await this.context.engine.query('readElementsInView', this.hwnd);
    // A program that is ending can tell an empty tree.
    const elements = told?.length ? told.map((each) => this.keepSecret(each)) : null;
    const title = this.screen.panes.find(({ hwnd }) => hwnd === this.hwnd)?.title;
    this.onOverview((this.overview = { reading: { begunMs, elements, title }, screen }));
  }
}
