import os from 'node:os';
import path from 'node:path';
import type { Rect } from '../../contract.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { centreOf } from '../../geometry.js';
import { formatCodePoint, show } from '../../validate.js';
import { withAbortCheck, systemClock } from '../clock.js';
import { isPress, type Address, type Desktop, type InputPort, type RawEvent, type Stroke } from '../ports/index.js';
import { BUTTON_CODES } from '../virtual-keys.js';
import { doubleClick } from './clicks.js';
import { createFileLocks } from './file-locks.js';
import { closeDescriptor, memoryFile } from './files.js';
import { Ledger } from './ledger.js';
import type { Environment } from './session.js';

/** A desktop that takes input and tells nothing back. */
export interface Injector {
  monitors(): readonly Rect[];
  cannotSend(stroke: Stroke): Refusal | null;
  /** Why nothing can be sent any more. */
  refusal(): Refusal | null;
  /** Tells whether the system took the event. Only a move has to use the event's point. */
  inject(event: RawEvent): boolean;
  /** Where injecting does not wait for the system: waits until that has read all events, or says why it has not. */
  confirm?(): Refusal | null;
  close(): void;
}

/** What the thread that opened the devices shares with the host's others. */
export interface BlindAddress extends Address {
  readonly ledger?: number;
}

const BLIND_NOTE =
  'It sees no windows, no pixels and no pointer, so nothing is checked before a press. Positions and held keys are those that this host has sent.';

/** An abort waits for the batch under way. */
const BATCH_EVENTS = 16;

export function createInput(injector: Injector, ledger: Ledger): InputPort {
  return {
    cannotSend: (stroke) => injector.cannotSend(stroke),
    prepare: (events) => (events.some(isPress) ? injector.confirm?.() : null) ?? Math.min(events.length, BATCH_EVENTS),
    atomically: (step) => step(),
    refusal: () => injector.refusal(),
    othersModifiers: () => [],
    send(events) {
      const inject = (step: RawEvent): boolean => injector.inject(step) && (ledger.note(step), true);
      const failed = withAbortCheck(null, () => events.findIndex((event) => !ledger.placed(event).every(inject)));
      return failed < 0 ? events.length : failed;
    },
    confirm: () => injector.confirm?.() ?? null,
    finish() {},
    isKeyDown: (code) => ledger.isDown(code),
    isButtonDown: (button) => ledger.isDown(BUTTON_CODES[button]!),
    buttonsSwapped: () => false,
    doubleClick,
  };
}

/** The locks that all hosts on one Wayland session share. */
export function createSeatLocks(env: Environment): ReturnType<typeof createFileLocks> {
  const session = path.basename(env.WAYLAND_DISPLAY ?? 'seat');
  return createFileLocks(path.join(env.XDG_RUNTIME_DIR ?? os.tmpdir(), `mousewright-${process.getuid!()}-${session}`));
}

export function createBlindDesktop(address: BlindAddress, injector: Injector, notes: readonly string[]): Desktop {
  const file = address.ledger ?? memoryFile();
  const ledger = new Ledger(file);
  const { monitors } = injector;
  const lock = createSeatLocks(process.env);
  return {
    name: address.name,
    address: { ...address, ledger: file } as Address,
    notes: [BLIND_NOTE, ...notes],
    clock: systemClock,
    input: createInput(injector, ledger),
    lock,
    screen: {
      monitors: () => monitors().map((rect, i) => ({ rect, primary: i === 0, scale: 1 })),
      monitorRects: () => [...monitors()],
      cursor: () => ledger.pointer ?? centreOf(monitors()[0]!),
      cursorIsGuess: () => ledger.pointer === null,
      capture() {
        throw new MousewrightError('UNSUPPORTED', `The ${address.name} desktop cannot see the screen.`);
      },
    },
    close() {
      lock.close();
      injector.close();
      if (address.ledger === undefined) closeDescriptor(file);
    },
  };
}

export function cannotType(codePoint: number, reason: string): Refusal {
  return new MousewrightError(
    'UNSUPPORTED',
    `${show(String.fromCodePoint(codePoint))} (${formatCodePoint(codePoint)}) cannot be typed: ${reason}. Nothing was sent.`,
  );
}
