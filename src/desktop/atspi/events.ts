import { orNull } from '../../errors.js';
import { delayInBackground } from '../../timers.js';
import { systemClock, waitFor } from '../clock.js';
import { DAEMON, type Bus, type Ref } from '../linux/bus.js';
import { callWithEach } from './connect.js';
import { keyOf, REGISTRY } from './protocol.js';

const OBJECT_EVENTS = ['children-changed', 'text-changed', 'property-change', 'state-changed', 'selection-changed'];
const EVENTS = [...OBJECT_EVENTS.map((name) => `object:${name}`), 'window:'];
/** When nobody has listened for this long, programs are told to stop sending, and what is queued is dropped. */
const IDLE_MS = 2000;
/** A program that sends without a pause must not keep the listener from its other work. */
const POLL_LIMIT_MS = 20;

/** The latest event of one name, such as `TextChanged`, from one object. Its time is that at which it was read. */
export interface Change {
  readonly source: Ref;
  readonly name: string;
  readonly atMs: number;
}

const rulesFor = (program: string): string[] =>
  ['Object', 'Window'].map((name) => `sender='${program}',interface='org.a11y.atspi.Event.${name}'`);

const tellRegistry = (bus: Bus, method: 'RegisterEvent' | 'DeregisterEvent'): unknown =>
  callWithEach(bus, [REGISTRY[0], '/org/a11y/atspi/registry'], `org.a11y.atspi.Registry.${method}`, EVENTS);

/**
 * AT-SPI's events, on a connection of their own. That stays open between two listenings, since
 * Chromium crashes if its last listener leaves the bus while it handles a key.
 */
export class Events {
  private bus: Bus | null = null;
  private readonly programs: Set<string> = new Set();
  private readonly changes: Map<string, Change> = new Map();
  private usedMs: number = 0;
  private count: number = 0;

  constructor(
    private readonly connect: () => Bus,
    private readonly idleMs: number = IDLE_MS,
  ) {}

  /** Starts or goes on listening to a program. */
  listenTo(program: string): void {
    this.usedMs = systemClock.now();
    const bus = this.bus?.connected ? this.bus : this.open();
    if (this.programs.has(program)) return;
    if (this.programs.size === 0) {
      tellRegistry(bus, 'RegisterEvent');
      void this.stopWhenIdle(bus);
    }
    callWithEach(bus, DAEMON, 'org.freedesktop.DBus.AddMatch', rulesFor(program));
    this.programs.add(program);
  }

  /** Reads the events that have come. */
  poll(): void {
    const isDrained = (before: number = this.count): boolean => (this.bus?.poll(), this.count === before);
    for (const [key, { atMs }] of this.changes) if (atMs < systemClock.now() - IDLE_MS) this.changes.delete(key);
    waitFor(systemClock, POLL_LIMIT_MS, isDrained, () => {});
  }

  changesAfter(timeMs: number, program: string): Change[] {
    this.listenTo(program);
    this.poll();
    return [...this.changes.values()].filter(({ source, atMs }) => source[0] === program && atMs > timeMs);
  }

  close(): void {
    this.bus?.close();
    this.bus = null;
    for (const map of [this.programs, this.changes]) map.clear();
  }

  private open(): Bus {
    this.close();
    const bus = (this.bus = this.connect());
    bus.onSignal = ({ sender, path, member: name }) => {
      const source: Ref = [sender, path];
      this.changes.set(`${keyOf(source)} ${name}`, { source, name, atMs: systemClock.now() });
      this.count++;
    };
    return bus;
  }

  private async stopWhenIdle(bus: Bus): Promise<void> {
    for (let leftMs = this.idleMs; leftMs > 0; leftMs = this.usedMs + this.idleMs - systemClock.now())
      await delayInBackground(leftMs);
    if (this.bus !== bus) return;
    const rules = [...this.programs].flatMap(rulesFor);
    this.programs.clear();
    const isStopped = orNull(() => {
      callWithEach(bus, DAEMON, 'org.freedesktop.DBus.RemoveMatch', rules);
      tellRegistry(bus, 'DeregisterEvent');
      return bus.connected;
    });
    if (isStopped) this.poll();
    else this.close();
    this.changes.clear();
  }
}
