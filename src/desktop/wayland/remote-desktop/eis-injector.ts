// Input through libei, which the portal's version 2 connects to the compositor.
import type { Point, Rect } from '../../../contract.js';
import type { Refusal } from '../../../errors.js';
import { contains } from '../../../geometry.js';
import { systemClock } from '../../clock.js';
import { cannotType, type Injector } from '../../linux/blind.js';
import { EVDEV_BUTTONS, noSuchKey } from '../../linux/evdev.js';
import { inputBlocked, notAnswering, type RawEvent, type Stroke } from '../../ports/index.js';
import { MODIFIER_CODES } from '../../virtual-keys.js';
import type { EisConnection } from '../eis-connection.js';
import { keysOf, readKeymap, type Keys } from './layout.js';
import { CAPABILITY } from '../libei.js';
import { sessionEnded } from './session.js';

const UNITS_PER_NOTCH = 120;
/** A fractional scale shifts a window by a part of a pixel. Just short of a pixel's centre, toolkits agree whether they round or not. */
const PIXEL_CENTRE = 0.49;
/** The active layout can be changed while a host is open, but is not asked for at each character. */
const LAYOUT_FRESH_MS = 50;

interface InjectorOptions {
  /** Whether a move goes to its very point, which may lie between pixels. */
  readonly isExact?: boolean;
  /** Runs before a modifier changes, for a compositor that can let that change overtake the keys before it. */
  readonly waitForKeys?: () => void;
}

/** `activeLayout` gives the index of the active keyboard layout, if that is known. */
export function createEisInjector(
  eis: EisConnection,
  activeLayout: () => number | null,
  close: () => void,
  { isExact = false, waitForKeys = () => {} }: InjectorOptions = {},
): Injector {
  const { ei } = eis;
  const first = (capability: number): bigint | undefined => eis.devicesWith(capability)[0];
  const down = new Set<number>();
  /** The key of each character that is down. */
  const typedWith = new Map<number, number>();
  let keymap: { generation: bigint; symbols: number[][][] | null } | undefined;
  let known: { keys: Keys; atMs: number } | undefined;
  let lastMonitors: Rect[] = [];

  function readKeys(): Keys {
    eis.poll();
    const device = first(CAPABILITY.keyboard);
    // The compositor replaces the keyboard when its keymap changes.
    if (device && keymap?.generation !== eis.generation) {
      const file: bigint | null = ei.keymap(device);
      keymap = {
        generation: eis.generation,
        symbols: file && readKeymap(ei.keymapDescriptor(file), Number(ei.keymapBytes(file))),
      };
    }
    const symbols = keymap?.symbols ?? null;
    return keysOf(symbols, symbols && symbols.length > 1 ? activeLayout() : 0);
  }

  const keys = (): Keys => (known ??= { keys: readKeys(), atMs: systemClock.now() }).keys;

  function emit(device: bigint | undefined, send: (device: bigint) => void): boolean {
    if (!device || eis.ended) return false;
    send(device);
    eis.frame(device);
    return true;
  }

  function move({ x, y }: Point): boolean {
    for (const device of eis.devicesWith(CAPABILITY.absolutePointer)) {
      const region = eis.regionsOf(device).find(({ rect }) => contains(rect, { x: Math.floor(x), y: Math.floor(y) }));
      const offset = isExact || Number.isInteger(region?.scale) ? 0 : PIXEL_CENTRE;
      if (region) return emit(device, () => ei.moveTo(device, x + offset, y + offset));
    }
    return false;
  }

  function strike(key: number, goesDown: boolean): boolean {
    // The compositor ignores the press of a key that is down.
    if (goesDown && down.has(key)) strike(key, false);
    if (!goesDown && !down.has(key)) return true;
    down[goesDown ? 'add' : 'delete'](key);
    return emit(first(CAPABILITY.keyboard), (device) => ei.key(device, key, goesDown));
  }

  const strikeModifier: typeof strike = (key, goesDown) => (waitForKeys(), strike(key, goesDown));

  function type(codePoint: number, goesDown: boolean): boolean {
    if (!goesDown) return strike(typedWith.get(codePoint) ?? 0, false);
    const place = keys().placeOf(codePoint);
    if (!place) return false;
    typedWith.set(codePoint, place.key);
    const modifiers = place.modifiers.filter((key) => !down.has(key));
    const pressed = modifiers.every((key) => strikeModifier(key, true)) && strike(place.key, true);
    return modifiers.reverse().every((key) => strikeModifier(key, false)) && pressed;
  }

  function inject(event: RawEvent): boolean {
    switch (event.type) {
      case 'move':
        return move(event.at);
      case 'button':
        return emit(first(CAPABILITY.button), (device) => ei.button(device, EVDEV_BUTTONS[event.button], event.down));
      case 'wheel':
        return (['y', 'x'] as const).every((axis) => {
          const step = { x: 0, y: 0, [axis]: Math.sign(event.notches[axis]) * UNITS_PER_NOTCH };
          const turn = (): boolean => emit(first(CAPABILITY.scroll), (device) => ei.scroll(device, step.x, step.y));
          return Array.from({ length: Math.abs(event.notches[axis]) }).every(turn);
        });
      case 'key':
        return (MODIFIER_CODES.includes(event.code) ? strikeModifier : strike)(
          keys().keyOf(event.code) ?? 0,
          event.down,
        );
      case 'char':
        return type(event.codePoint, event.down);
    }
  }

  function monitors(): Rect[] {
    eis.poll();
    const regions = eis.devicesWith(CAPABILITY.absolutePointer).flatMap((device) => eis.regionsOf(device));
    if (regions.length > 0)
      lastMonitors = regions.map(({ rect }) => rect).sort((a, b) => a.left - b.left || a.top - b.top);
    return lastMonitors;
  }

  function refusal(): Refusal | null {
    if (eis.waitUntil(() => eis.ready)) return null;
    return eis.ended ? sessionEnded() : inputBlocked('the compositor has paused remote control. Unlock the screen');
  }

  function cannotSend(stroke: Stroke): Refusal | null {
    const isOld = known && (systemClock.now() - known.atMs > LAYOUT_FRESH_MS || keymap?.generation !== eis.generation);
    if (isOld) known = undefined;
    if (stroke.type === 'key') return keys().keyOf(stroke.code) === undefined ? noSuchKey(stroke.code) : null;
    return keys().placeOf(stroke.codePoint)
      ? null
      : cannotType(stroke.codePoint, 'the active keyboard layout has no key for it');
  }

  return {
    monitors: () => eis.exclusively(monitors),
    inject: (event) => eis.exclusively(() => inject(event)),
    refusal: () => eis.exclusively(refusal),
    cannotSend: (stroke) => eis.exclusively(() => cannotSend(stroke)),
    confirm: () =>
      eis.exclusively(() => eis.sync()) ? null : eis.ended ? sessionEnded() : notAnswering('the compositor'),
    close,
  };
}
