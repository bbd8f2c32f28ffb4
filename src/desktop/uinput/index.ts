import fs from 'node:fs';
import type { Size } from '../../contract.js';
import { rectAt } from '../../geometry.js';
import { systemClock } from '../clock.js';
import { cannotType, createBlindDesktop, type Injector } from '../linux/blind.js';
import { EVDEV_BUTTONS, EVDEV_KEYS, noSuchKey, US_CHARACTERS } from '../linux/evdev.js';
import type { Desktop, RawEvent } from '../ports/index.js';
import { VK } from '../virtual-keys.js';
import type { UinputAddress } from './address.js';
import { createDevice, EV, report, waitForReaders } from './device.js';

const NOTES = [
  'It types ASCII as on a US keyboard. Under another layout, or with Caps Lock on, other characters arrive.',
];

/** The kernel drops a position that repeats the last, though another mouse may have moved the pointer since. So a pixel has several. */
const STEPS_PER_PX = 4;
const WHEEL = { x: 6, y: 8 };
const KEY_STATE = { up: 0, down: 1, repeat: 2 };
/** A reader's queue holds a few dozen events, and all are lost when it overflows. */
const PACE_MS = 1.5;
/** libinput takes changes of a button that come faster than 25 ms for a bouncing contact, and drops them. */
const DEBOUNCE_MS = 30;
/** Events that a reader has not read are lost when their device goes. */
const LINGER_MS = 50;

type Devices = NonNullable<UinputAddress['devices']>;

function createInjector({ keyboard, pointer }: Devices, screenSize: Size, close: () => void): Injector {
  const shiftKey = EVDEV_KEYS.get(VK.LeftShift)!;
  const down = new Set<number>();
  const lastMs = { event: -Infinity, button: -Infinity };
  let step = 0;

  function send(...args: Parameters<typeof report>): void {
    systemClock.sleepUntil(lastMs.event + PACE_MS);
    report(...args);
    lastMs.event = systemClock.now();
  }

  function strike(key: number, goesDown: boolean): void {
    send(keyboard, [EV.KEY, key, !goesDown ? KEY_STATE.up : down.has(key) ? KEY_STATE.repeat : KEY_STATE.down]);
    down[goesDown ? 'add' : 'delete'](key);
  }

  function inject(event: RawEvent): void {
    switch (event.type) {
      case 'move':
        step = 1 - step;
        return send(
          pointer,
          [EV.ABS, 0, event.at.x * STEPS_PER_PX + step],
          [EV.ABS, 1, event.at.y * STEPS_PER_PX + step],
        );
      case 'button':
        systemClock.sleepUntil(lastMs.button + DEBOUNCE_MS);
        send(pointer, [EV.KEY, EVDEV_BUTTONS[event.button]!, Number(event.down)]);
        return void (lastMs.button = lastMs.event);
      case 'wheel':
        // The kernel counts upwards.
        return send(pointer, [EV.REL, WHEEL.y, -event.notches.y], [EV.REL, WHEEL.x, event.notches.x]);
      case 'key':
        return strike(EVDEV_KEYS.get(event.code) ?? 0, event.down);
      case 'char': {
        const { key = 0, shifted } = US_CHARACTERS.get(event.codePoint) ?? {};
        const needsShift = event.down && shifted && !down.has(shiftKey);
        if (needsShift) strike(shiftKey, true);
        strike(key, event.down);
        if (needsShift) strike(shiftKey, false);
      }
    }
  }

  return {
    monitors: () => [rectAt({ x: 0, y: 0 }, screenSize)],
    refusal: () => null,
    inject: (event) => (inject(event), true),
    cannotSend(stroke) {
      if (stroke.type === 'key') return EVDEV_KEYS.has(stroke.code) ? null : noSuchKey(stroke.code);
      return US_CHARACTERS.has(stroke.codePoint)
        ? null
        : cannotType(stroke.codePoint, 'uinput has only the keys of a US keyboard');
    },
    close() {
      systemClock.sleepUntil(lastMs.event + LINGER_MS);
      close();
    },
  };
}

export async function openUinputDesktop(address: UinputAddress): Promise<Desktop> {
  const { screenSize } = address;
  if (address.devices)
    return createBlindDesktop(
      address,
      createInjector(address.devices, screenSize, () => {}),
      NOTES,
    );
  const made: number[] = [];
  const close = (): void => made.splice(0).forEach((descriptor) => fs.closeSync(descriptor));
  try {
    const axes = [screenSize.width, screenSize.height].map((px) => px * STEPS_PER_PX - 1);
    made.push(createDevice('Mousewright virtual keyboard', { keys: [...EVDEV_KEYS.values()] }));
    made.push(createDevice('Mousewright virtual pointer', { keys: EVDEV_BUTTONS, wheels: Object.values(WHEEL), axes }));
    await waitForReaders(made);
    const devices = { keyboard: made[0]!, pointer: made[1]! };
    const shared: UinputAddress = { ...address, devices };
    return createBlindDesktop(shared, createInjector(devices, screenSize, close), NOTES);
  } catch (error) {
    close();
    throw error;
  }
}
