import { MouseButton, type Point } from '../../contract.js';
import type { Desktop } from '../../desktop/ports/index.js';
import { MODIFIER_CODES } from '../../desktop/virtual-keys.js';
import type { InputEvent } from '../../engine/listening/listen-filter.js';
import { sameSize, sizeOf } from '../../geometry.js';
import { clientArea } from '../../desktop/frame.js';
import { hasPasswordFocus, type Gesture, type Input, type Target } from './gestures.js';
import { Selectors } from './selectors.js';
import { gap, type Dialog, type RecordedStep } from './steps.js';
import { elementAt, targetOf, type Hit } from './targets.js';
import { translate } from './translate.js';
import { distance, isInClient, type Overview, type Screen, type Watcher } from './watcher.js';

type Of<Type> = Extract<InputEvent, { type: Type }>;

/** A point of a gesture. Its target is chosen with the first overview that begins after `heardMs`. */
type HeardPoint = { readonly hit: Hit; readonly heardMs: number; target?: Target };

const DRAG_PX = 5;
/** A recorder that is busy hears of a release late, and takes no screenshots meanwhile. */
const LONG_PRESS = { ms: 1000, screens: 5 };
/** The steps are told after this long without input. */
const IDLE_MS = 700;
/** A key is heard of late, when the focus may have come back. So keys in quick succession share the fate of the first. */
const BURST_MS = 300;
/** A window that closes this soon after a gesture is taken to have been closed by it. */
const CLOSING_MS = 3000;

/** What a press on a title bar or a border has done, by the screen some time later. */
function frameStepOf({ screen: before, pane }: Hit, dialog: Dialog, { panes }: Screen): RecordedStep {
  const now = panes.find(({ hwnd }) => hwnd === pane.hwnd);
  if (!now) return { type: 'close', dialog };
  if (!sameSize(now.frame, pane.frame)) return { type: 'resize', dialog, size: sizeOf(clientArea(now.frame)) };
  const opened = panes.find(({ hwnd }) => !before.panes.some((old) => old.hwnd === hwnd));
  if (opened) return opened.isMenu ? gap("the window's own menu") : { type: 'close', dialog, asks: true };
  return {
    type: 'gap',
    reason: 'a press on the title bar or the border, which at most moved the window',
    harmless: true,
  };
}

/** Turns a person's input in one window into gestures, and tells the steps that they make so far. */
export class Recorder {
  private readonly gestures: Gesture[] = [];
  private readonly selectors: Selectors;
  private readonly first: Overview['reading'];
  /** The gestures whose targets are still to be chosen. */
  private readonly pending: Map<Gesture, HeardPoint[]> = new Map();
  private press: { point: HeardPoint; button: MouseButton; held: string; screens: number } | null = null;
  private lastPoint: Point = { x: NaN, y: NaN };
  /** Updates the latest gesture, if that was a press on a frame. */
  private followFrame: ((screen: Screen) => void) | null = null;
  /** When input last went to another window, unless ours has been clicked since. */
  private awayMs: number = -Infinity;
  private told: string = '';
  private closedMs: number = Infinity;

  constructor(
    private readonly desktop: Desktop,
    private readonly watcher: Watcher,
    private readonly onSteps: (steps: readonly RecordedStep[]) => void,
    private readonly script: { readonly hasApp: boolean },
  ) {
    this.selectors = new Selectors(desktop);
    this.first = watcher.overview.reading;
    this.selectors.note(this.first);
    watcher.onOverview = (overview) => this.review(overview);
    watcher.onScreen = (screen) => {
      if (this.press) this.press.screens++;
      if (screen.panes.length === 0) this.closedMs = Math.min(this.closedMs, screen.takenMs);
      this.followFrame?.(screen);
    };
  }

  hear(event: InputEvent): void {
    if (event.type === 'wheel') this.turnWheel(event);
    else if (event.type === 'button') this[event.down ? 'goDown' : 'comeUp'](event);
    else if (event.type === 'key' && event.down) this.pressKey(event);
  }

  /** Tells the steps, with what is known by now. */
  flush({ isOver = false } = {}): void {
    this.chooseTargets(this.watcher.overview, Infinity);
    const hasClosedWindow = this.closedMs - (this.gestures.at(-1)?.endMs ?? -Infinity) < CLOSING_MS;
    const steps = translate(this.gestures, this.first, this.selectors, { ...this.script, isOver, hasClosedWindow });
    const summary = JSON.stringify(steps, (key, value) => (key === 'picture' ? null : value));
    if (summary !== this.told) this.onSteps(steps);
    this.told = summary;
  }

  private get nowMs(): number {
    return this.desktop.clock.now();
  }

  private review(overview: Overview): void {
    const { reading } = overview;
    this.selectors.note(reading);
    this.chooseTargets(overview, reading.begunMs);
    for (const gesture of this.gestures) if (gesture.endMs <= reading.begunMs) gesture.next ??= reading;
    const [last, earlier] = [this.gestures.at(-1), this.gestures.at(-2)];
    if (!last || this.press) return;
    // A window that has closed tells nothing.
    if (reading.elements || !last.latest) last.latest = reading;
    last.sawPassword ||= reading.begunMs >= (earlier?.endMs ?? 0) && hasPasswordFocus(reading);
    if (this.pending.size === 0 && this.nowMs - last.endMs > IDLE_MS) this.flush();
  }

  private chooseTargets(overview: Overview, begunMs: number): void {
    const { hwnd } = this.watcher;
    for (const point of [this.press?.point ?? [], ...this.pending.values()].flat())
      if (point.heardMs <= begunMs) point.target ??= targetOf(this.selectors, hwnd, point.hit, overview);
    for (const [gesture, points] of this.pending) {
      if (points.some(({ target }) => !target)) continue;
      gesture.targets.push(...points.map(({ target }) => target!));
      this.pending.delete(gesture);
    }
  }

  private add(input: Input, points: HeardPoint[] = []): Gesture {
    const { panes } = points[0]?.hit.screen ?? this.watcher.evidence.screen;
    const gesture = { ...input, endMs: this.nowMs, inMenu: panes.some(({ isMenu }) => isMenu), targets: [] };
    this.gestures.push(gesture);
    if (points.length > 0) this.pending.set(gesture, points);
    this.followFrame = null;
    return gesture;
  }

  private extend(gesture: Gesture, fields: object): void {
    Object.assign(gesture, fields, { endMs: this.nowMs, next: undefined });
  }

  private hearPoint(at: Point): HeardPoint | null {
    const { evidence } = this.watcher;
    const pane = this.watcher.paneAt(evidence.screen, at);
    return pane && { hit: { ...evidence, pane, at }, heardMs: this.nowMs };
  }

  private goDown({ x, y, button, modifiers }: Of<'button'>): void {
    const point = this.hearPoint({ x, y });
    this.awayMs = point ? -Infinity : this.nowMs;
    this.press = null;
    if (!point && this.watcher.isOfSameProgram({ x, y }))
      this.add({ type: 'step', step: gap('a press in another window of the program') });
    if (!point) return;
    const { hit } = point;
    if (button > MouseButton.Right) this.add({ type: 'step', step: gap('a press of a side button') });
    // A menu bar on Windows lies outside the client area.
    else if (isInClient(hit.pane, hit.at) || elementAt(hit.overview, hit))
      this.press = { point, button, held: modifiers.join('+'), screens: 0 };
    else {
      const dialog = this.watcher.dialogOf(hit.pane);
      if (dialog === undefined)
        return void this.add({ type: 'step', step: gap('a press on the frame of a dialog that has no title') });
      const gesture = this.add({ type: 'step', step: frameStepOf(hit, dialog, hit.screen) });
      this.followFrame = (screen) => Object.assign(gesture, { step: frameStepOf(hit, dialog, screen) });
    }
  }

  private comeUp({ x, y, button }: Of<'button'>): void {
    const { press, lastPoint } = this;
    if (press?.button !== button) return;
    const { point, held } = press;
    const isLong = this.nowMs - point.heardMs >= LONG_PRESS.ms && press.screens >= LONG_PRESS.screens;
    const last = this.gestures.at(-1);
    [this.press, this.lastPoint] = [null, point.hit.at];
    if (distance(point.hit.at, { x, y }) > DRAG_PX) {
      const end = button === MouseButton.Left && this.hearPoint({ x, y });
      if (end) this.add({ type: 'drag', held }, [point, end]);
      else this.add({ type: 'step', step: gap('a drag that left the window, or was not made with the left button') });
    } else if (
      !isLong &&
      last?.type === 'click' &&
      last.button === button &&
      distance(lastPoint, point.hit.at) <= DRAG_PX &&
      point.heardMs - last.endMs <= this.desktop.input.doubleClick().timeMs &&
      last.inMenu === point.hit.screen.panes.some(({ isMenu }) => isMenu)
    )
      this.extend(last, { clicks: last.clicks + 1 });
    else this.add({ type: 'click', button, clicks: 1, held, isLong }, [point]);
  }

  private turnWheel({ x, y, notches, modifiers }: Of<'wheel'>): void {
    const [point, last, { lastPoint }] = [this.hearPoint({ x, y }), this.gestures.at(-1), this];
    if (!point) return;
    this.lastPoint = { x, y };
    const held = modifiers.join('+');
    if (
      last?.type === 'scroll' &&
      last.held === held &&
      distance(lastPoint, { x, y }) <= DRAG_PX &&
      last.notches.x * notches.x + last.notches.y * notches.y > 0
    )
      this.extend(last, { notches: { x: last.notches.x + notches.x, y: last.notches.y + notches.y } });
    else this.add({ type: 'scroll', notches, held, begunMs: this.nowMs }, [point]);
  }

  private pressKey({ key, code, character, modifiers, composing, altGraph }: Of<'key'>): void {
    if (MODIFIER_CODES.includes(code) || key === 'CapsLock' || composing) return;
    const owner = this.nowMs - this.awayMs < BURST_MS ? null : this.watcher.keyboardOwner();
    if (!owner) return void (this.awayMs = this.nowMs);
    const last = this.gestures.at(-1);
    // Windows takes Ctrl and Alt together for AltGr.
    const isShortcut =
      !altGraph && (modifiers.includes('Meta') || modifiers.includes('Ctrl') !== modifiers.includes('Alt'));
    if (character && !isShortcut && !'\n\t'.includes(character)) {
      if (last?.type === 'text' && last.dialog?.hwnd === owner.dialog?.hwnd)
        this.extend(last, { text: last.text + character });
      else this.add({ type: 'text', text: character, ...owner });
    } else if (key) this.add({ type: 'keys', keys: [...modifiers, key].join('+'), ...owner });
    else this.add({ type: 'step', step: gap('a key that has no name and types nothing') });
  }
}
