// Input through the portal's own methods, which is all that its version 1 has.
import { contains } from '../../geometry.js';
import { systemClock } from '../clock.js';
import { cannotType, type Injector } from '../linux/blind.js';
import type { BusValue } from '../linux/bus-values.js';
import type { Bus } from '../linux/bus.js';
import { EVDEV_BUTTONS, EVDEV_KEYS, noSuchKey } from '../linux/evdev.js';
import { ANSWER_LIMIT_MS, type RawEvent } from '../ports/index.js';
import { VK } from '../virtual-keys.js';
import { catchUpCompositor } from '../wayland/remote-desktop/compositor.js';
import { readLayout, type Layout } from '../wayland/remote-desktop/layout.js';
import { PORTAL, REMOTE_DESKTOP, sessionEnded, type Session } from '../wayland/remote-desktop/session.js';

/** mutter makes its devices at their first event, and programs miss what follows until they have heard of them. Nothing tells when they have. */
const DEVICES_READY_MS = 500;
/** A layout can be changed while a host is open, but is not read for each character. */
const LAYOUT_FRESH_MS = 500;
const AXIS = { y: 0, x: 1 };

type Notify = (member: string, ...args: BusValue[]) => boolean;

const notifier =
  (bus: Bus, { path }: Session): Notify =>
  (member, ...args) =>
    bus.call(
      { to: PORTAL, method: `${REMOTE_DESKTOP}.Notify${member}`, args: [['o', path], {}, ...args] },
      ANSWER_LIMIT_MS,
    ) !== null;

export function createNotifyInjector(bus: Bus, session: Session, close: () => void): Injector {
  const notify = notifier(bus, session);
  let ended = false;
  bus.onSignal = ({ path, member }) => (ended ||= member === 'Closed' && path === session.path);
  let known: { layout: Layout; atMs: number } | undefined;
  const layout = (): Layout => (known ??= { layout: readLayout(), atMs: systemClock.now() }).layout;
  const down = new Set<number>();

  function strike(key: number, goesDown: boolean): boolean {
    // The compositor ignores the press of a key that is down.
    if (goesDown && down.has(key)) strike(key, false);
    down[goesDown ? 'add' : 'delete'](key);
    return notify('KeyboardKeycode', ['i', key], Number(goesDown));
  }

  function inject(event: RawEvent): boolean {
    switch (event.type) {
      case 'move': {
        const { id, rect } = session.streams.find((stream) => contains(stream.rect, event.at)) ?? session.streams[0]!;
        return notify('PointerMotionAbsolute', id, ['d', event.at.x - rect.left], ['d', event.at.y - rect.top]);
      }
      case 'button':
        return notify('PointerButton', ['i', EVDEV_BUTTONS[event.button]!], Number(event.down));
      case 'wheel':
        return (['y', 'x'] as const).every(
          (axis) => event.notches[axis] === 0 || notify('PointerAxisDiscrete', AXIS[axis], ['i', event.notches[axis]]),
        );
      case 'key':
        return strike(layout().keyOf(event.code) ?? 0, event.down);
      case 'char':
        return notify('KeyboardKeysym', ['i', layout().keysymOf(event.codePoint) ?? 0], Number(event.down));
    }
  }

  return {
    monitors: () => session.streams.map(({ rect }) => rect),
    inject,
    close,
    cannotSend(stroke) {
      if (known && systemClock.now() - known.atMs > LAYOUT_FRESH_MS) known = undefined;
      if (stroke.type === 'key') return layout().keyOf(stroke.code) === undefined ? noSuchKey(stroke.code) : null;
      const missing = layout().keysymOf(stroke.codePoint) === undefined;
      return missing
        ? cannotType(stroke.codePoint, 'the portal types only what every configured keyboard layout has')
        : null;
    },
    refusal() {
      bus.poll();
      return ended || !bus.connected ? sessionEnded() : null;
    },
  };
}

export async function wakeDevices(bus: Bus, session: Session): Promise<void> {
  const notify = notifier(bus, session);
  notify('PointerMotion', ['d', 0], ['d', 0]);
  for (const state of [1, 0]) notify('KeyboardKeycode', ['i', EVDEV_KEYS.get(VK.LeftShift)!], state);
  catchUpCompositor();
  await systemClock.delay(DEVICES_READY_MS);
  catchUpCompositor();
}
