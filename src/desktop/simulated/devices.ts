import { MouseButton, type Point, type Rect } from '../../contract.js';
import { nearestPoint, samePoint } from '../../geometry.js';
import type { DistributiveOmit } from '../../types.js';
import type { Clock } from '../clock.js';
import { toClient, toScreen } from '../frame.js';
import type { Observed, RawEvent } from '../ports/index.js';
import { modifiersDown, plainCharacter, sidesOf, VK } from '../virtual-keys.js';
import type { Pane, Scene } from './scene.js';
import type { SimulatedEvent } from './types.js';
import { clickWidget, scrollWidgets, typeInWidget } from './widgets.js';

export const DOUBLE_CLICK = { timeMs: 500, distancePx: 2 } as const;

export const PERSONS = { keyboard: { id: 1, name: 'Simulated keyboard' }, mouse: { id: 2, name: 'Simulated mouse' } };

/** The simulated mouse and keyboard: their state, and the delivery of their events to windows. */
export class Devices {
  readonly buttons: Set<MouseButton> = new Set();
  readonly keys: Set<number> = new Set();
  readonly watchers: Set<(observed: Observed) => boolean> = new Set();
  cursor: Point = { x: 0, y: 0 };
  monitors: readonly Rect[] = [];
  private readonly log: SimulatedEvent[] = [];
  /** The window that got the press keeps the mouse until the last button is up. */
  private capture: Pane | null = null;
  private lastPress: { at: Point; button: MouseButton; t: number; count: number; pane: Pane | null } | null = null;

  constructor(
    private readonly scene: Scene,
    private readonly clock: Clock,
    private readonly logLimit: number,
  ) {}

  get events(): SimulatedEvent[] {
    return this.log.slice(Math.max(0, this.log.length - this.logLimit));
  }

  clearEvents(): void {
    this.log.length = 0;
  }

  record(pane: Pane | null, event: DistributiveOmit<SimulatedEvent, 'hwnd' | 't'>): void {
    if (event.type === 'text' && pane) pane.text += event.text;
    const logged = { hwnd: pane?.hwnd ?? null, t: this.clock.now(), ...event };
    this.log.push(logged);
    if (this.log.length > this.logLimit * 1.25) this.log.splice(0, this.log.length - this.logLimit);
    pane?.onEvent?.(logged);
  }

  /** Input from a host, or from a person. */
  input(event: RawEvent, injected: boolean): void {
    const observed: Observed = {
      event: event.type === 'char' ? { type: 'key', code: 0, down: event.down } : event,
      character: this.characterOf(event),
      injected,
      own: injected,
      identify: (tell) => tell(injected ? null : { ...PERSONS['at' in event ? 'mouse' : 'keyboard'] }),
    };
    if ([...this.watchers].map((watcher) => watcher(observed)).includes(true)) return;

    if (event.type === 'key') this.keys[event.down ? 'add' : 'delete'](event.code);
    if (!('at' in event)) return this.deliver(this.scene.foreground, event);

    const at = nearestPoint(event.at, this.monitors);
    const pane = this.buttons.size > 0 ? this.capture : this.scene.at(at);
    if (event.type === 'move' || !samePoint(at, this.cursor)) this.deliver(pane, { type: 'move', at });
    this.cursor = at;
    if (event.type === 'wheel') this.deliver(pane, { ...event, at });
    if (event.type !== 'button') return;

    this.buttons[event.down ? 'add' : 'delete'](event.button);
    if (event.down) {
      this.capture = pane;
      this.countPress(pane, at, event.button);
      if (pane && this.scene.find(pane.hwnd)) this.scene.focus(pane);
    }
    this.deliver(pane, { ...event, at, count: this.lastPress?.count });
  }

  /** A posted event, whose point is in client coordinates. */
  post(pane: Pane, event: RawEvent): void {
    this.deliver(pane, 'at' in event ? { ...event, at: toScreen(this.scene.frame(pane), event.at) } : event);
  }

  private countPress(pane: Pane | null, at: Point, button: MouseButton): void {
    const last = this.lastPress;
    const t = this.clock.now();
    const again =
      last?.pane === pane &&
      last.button === button &&
      t - last.t <= DOUBLE_CLICK.timeMs &&
      Math.max(Math.abs(at.x - last.at.x), Math.abs(at.y - last.at.y)) <= DOUBLE_CLICK.distancePx;
    this.lastPress = { at, button, t, pane, count: again ? last.count + 1 : 1 };
  }

  private characterOf(event: RawEvent): string | null {
    if (event.type === 'char') return String.fromCodePoint(event.codePoint);
    if (event.type !== 'key') return null;
    const modifiers = modifiersDown((code) => this.keys.has(code));
    return modifiers.every((name) => name === 'Shift') ? plainCharacter(event.code, modifiers.length > 0) : null;
  }

  private deliver(pane: Pane | null, event: RawEvent): void {
    if (!('at' in event)) {
      if (event.type === 'key') this.record(pane, { type: event.down ? 'keydown' : 'keyup', code: event.code });
      const text = event.down && this.characterOf(event);
      const typed = text === '\r' ? '\n' : text || null;
      if (typed) this.record(pane, { type: 'text', text: typed });
      const ctrl = sidesOf(VK.Ctrl).some((code) => this.keys.has(code));
      if (pane && event.down) typeInWidget(pane, { code: event.type === 'key' ? event.code : 0, text: typed, ctrl });
      return;
    }
    const place = { ...(pane ? toClient(this.scene.frame(pane), event.at) : event.at), screen: event.at };
    if (event.type === 'move') return this.record(pane, { type: 'move', ...place });
    if (pane && event.type === 'wheel') scrollWidgets(pane, place, event.notches);
    else if (pane && event.type === 'button' && !event.down && event.button === MouseButton.Left)
      clickWidget(pane, place);
    if (event.type === 'wheel') return this.record(pane, { type: 'wheel', ...place, notches: event.notches });
    const { down, button, count = 1 } = event;
    this.record(pane, { type: down ? 'down' : 'up', ...place, button, clickCount: count });
  }
}
