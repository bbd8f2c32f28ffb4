import type { Point, Rect, Sample } from '../../contract.js';
import { clientArea, toClient, toScreen, type Frame } from '../../desktop/frame.js';
import type { RawEvent } from '../../desktop/ports/index.js';
import type { View } from '../../engine/aim.js';
import { pressId } from '../../engine/playback/held.js';
import type { Op } from '../../engine/playback/job.js';
import { alreadyDown, betweenPixels, cursorUnknown, offScreen, outsideWindow } from '../../engine/refusals.js';
import { MousewrightError } from '../../errors.js';
import { contains, formatPoint, nearestPoint, pixel, rectAround, samePoint, union } from '../../geometry.js';
import type { DistributiveOmit } from '../../types.js';
import type { Intent } from './intents.js';

// A slider follows the moves that it sees while the button is down, and systems merge moves that come at once.
const DRAG_MOVES = 16;
const DRAG_MOVE_MS = 4;
const REPEAT_DELAY_MS = 500;
const REPEAT_MS = 33;
const MAX_HELD = 256;

/** The world at the moment that an action starts. */
export interface Scene extends View {
  /** The window whose coordinates the intents use; null for the screen's. */
  readonly frame: Frame | null;
  /** No other window can be in the way of background input. */
  readonly posted: boolean;
  readonly held: readonly RawEvent[];
  readonly random: () => number;
  /** The plugin's motion, if it has any. */
  readonly planPath: ((from: Point, to: Point, dragging: boolean) => readonly Sample[]) | null;
}

function straightPath(from: Point, to: Point): Sample[] {
  return Array.from({ length: DRAG_MOVES }, (_, i) => {
    const share = (i + 1) / DRAG_MOVES;
    return {
      x: pixel(from.x + (to.x - from.x) * share),
      y: pixel(from.y + (to.y - from.y) * share),
      t: (i + 1) * DRAG_MOVE_MS,
    };
  });
}

type Press = DistributiveOmit<Extract<Op, { down: boolean }>, 't'>;

class Compiler {
  readonly ops: Op[] = [];
  private t: number = 0;
  private at: Point | null = null;
  /** The point that the last `moveTo` named, unless the cursor has gone on since. */
  private asked: Point | null = null;
  private placed: boolean;
  private readonly held: Map<string, Press> = new Map();

  constructor(private readonly scene: Scene) {
    this.placed = !scene.cursorIsGuess;
    for (const event of scene.held) if ('down' in event) this.held.set(pressId(event), event);
  }

  add(intent: Intent): void {
    switch (intent.type) {
      case 'moveTo':
      case 'moveBy':
        return this.move(intent);
      case 'button':
        if (intent.down && this.held.has(pressId(intent))) throw alreadyDown(intent.button);
        return this.press({ ...intent, aim: intent.down ? this.aim() : undefined });
      case 'wheel':
        if (intent.notches.x !== 0 || intent.notches.y !== 0) this.ops.push({ ...intent, aim: this.aim(), t: this.t });
        return;
      case 'key':
      case 'char':
        return this.press(intent);
      case 'press': {
        // A modifier that the caller holds stays held.
        const codes = intent.codes.filter(
          (code, i) => i === intent.codes.length - 1 || !this.held.has(pressId({ type: 'key', code, down: true })),
        );
        const last = { type: 'key', code: codes.at(-1)!, down: true, steady: intent.repeat !== undefined } as const;
        for (const code of codes) this.press(code === last.code ? last : { type: 'key', code, down: true });
        let heldMs = 0;
        for (let dueMs = REPEAT_DELAY_MS; intent.repeat && dueMs < intent.holdMs; dueMs += REPEAT_MS) {
          this.wait(dueMs - heldMs);
          this.press(last);
          heldMs = dueMs;
        }
        this.wait(intent.holdMs - heldMs);
        for (const code of codes.reverse()) this.press({ type: 'key', code, down: false });
        return;
      }
      case 'text':
        return this.type(intent.text, intent.delayMs);
      case 'wait':
        return this.wait(intent.ms);
      case 'release':
        for (const press of [...this.held.values()].reverse()) {
          if ((press.type === 'button') === (intent.device === 'mouse'))
            this.press({ ...press, down: false, ...(press.type === 'button' && { aim: undefined }) });
        }
        return;
      case 'progress':
        return void this.ops.push({ ...intent, t: this.t });
    }
  }

  private get cursor(): Point {
    return (this.at ??= this.scene.cursor);
  }

  private press(press: Press): void {
    if (press.down) this.held.set(pressId(press), press);
    else this.held.delete(pressId(press));
    if (this.held.size > MAX_HELD) {
      throw new MousewrightError('INVALID_ARGUMENT', `More than ${MAX_HELD} keys would be down at once. Release some.`);
    }
    this.ops.push({ ...press, t: this.t });
  }

  private wait(ms: number): void {
    if (ms > 0) this.ops.push({ type: 'pause', t: this.t }, { type: 'pause', t: (this.t += ms) });
  }

  private type(text: string, [minMs, maxMs]: readonly [number, number]): void {
    if (text === '') return;
    (maxMs === 0 ? [text] : [...text]).forEach((piece, i) => {
      if (i > 0) this.wait(minMs === maxMs ? minMs : minMs + (maxMs - minMs) * this.scene.random());
      this.ops.push({ type: 'text', text: piece, t: this.t });
    });
  }

  /** The client pixel that a press at the cursor has to land on. */
  private aim(): Rect | undefined {
    const { frame, posted } = this.scene;
    if (!frame) return undefined;
    const client = toClient(frame, this.cursor);
    if (this.asked && !samePoint(client, this.asked))
      throw betweenPixels(`The point ${formatPoint(this.asked)}`, frame);
    if (!contains(clientArea(frame), client)) throw outsideWindow(`The point ${formatPoint(client)}`, frame);
    return posted ? undefined : rectAround(client);
  }

  private move({ type, point, instant, drag = false }: Extract<Intent, { point: Point }>): void {
    const { frame, monitors, keepIn } = this.scene;
    if (type === 'moveBy' && !this.placed) throw cursorUnknown();
    this.placed = true;
    const base = type === 'moveTo' ? { x: 0, y: 0 } : frame ? toClient(frame, this.cursor) : this.cursor;
    const sum = { x: base.x + point.x, y: base.y + point.y };
    const wanted = frame ? toScreen(frame, sum) : sum;
    // A relative move stops at the screen's edge, as a mouse does.
    const to = nearestPoint(wanted, monitors);
    if (to !== wanted && type === 'moveTo') throw offScreen(`The screen point ${formatPoint(wanted)}`, monitors);

    const dragging = [...this.held.values()].some((press) => press.type === 'button');
    const planned = instant ? null : this.scene.planPath?.(this.cursor, to, dragging);
    const path = planned ?? (drag ? straightPath(this.cursor, to) : [{ x: to.x, y: to.y, t: 0 }]);
    const bounds = keepIn && contains(clientArea(frame!), sum) ? [union([keepIn, rectAround(to)])] : monitors;
    path.forEach(({ x, y, t }, i) => {
      // A slow stretch samples the same pixel many times.
      if (i === 0 || !samePoint({ x, y }, path[i - 1]!))
        this.ops.push({ type: 'move', at: nearestPoint({ x, y }, bounds), t: this.t + t });
    });
    this.t += path.at(-1)!.t;
    this.at = to;
    this.asked = type === 'moveTo' ? point : null;
  }
}

/** Places intents on the screen and in time. It throws before anything is played, and plays nothing. */
export function compile(list: readonly Intent[], scene: Scene): Op[] {
  const compiler = new Compiler(scene);
  for (const intent of list) compiler.add(intent);
  return compiler.ops;
}
