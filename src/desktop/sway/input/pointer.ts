import type { MouseButton, Point } from '../../../contract.js';
import { centreOf, heightOf, rectAround, samePoint, union, widthOf } from '../../../geometry.js';
import { withAbortCheck, systemClock } from '../../clock.js';
import { EVDEV_BUTTONS } from '../../linux/evdev.js';
import type { Ledger } from '../../linux/ledger.js';
import { monotonicMs } from '../../linux/libc.js';
import { FIXED_ONE } from '../../wayland/wire.js';
import type { PointerInput } from '../../ports/index.js';
import type { Link } from '../../wayland/link.js';
import { outputAt, pixelOf, toLogical, toPhysical } from '../../wayland/outputs.js';
import type { Tree } from '../tree.js';
import type { SwayVersion } from '../version.js';
import { Probe, type Depth } from './probe.js';
import type { Readers } from '../../wayland/readers.js';

const MANAGER = { createPointer: 0 };
const POINTER = { moveTo: 1, button: 2, frame: 4, stopScrolling: 6, notches: 7 };
const AXIS = { y: 0, x: 1 };
/** The distance that libinput reports for a notch. */
const NOTCH_DEGREES = 15;
/** Finding the pointer makes sway redraw its outputs, so a motion does not do that at each step. */
const WATCH_MS = 40;

/** The virtual pointer, and what can be learnt of the seat's. */
export class Pointer {
  /** The buttons that this device holds down. */
  readonly held: Set<MouseButton> = new Set();
  private made: { device: number; probe: Probe } | null = null;
  private inPlaceAtMs: number = -Infinity;
  private pressedAtMs: number = -Infinity;

  constructor(
    private readonly link: Link,
    private readonly tree: Tree,
    private readonly ledger: Ledger,
    private readonly readers: Readers,
    private readonly version: SwayVersion,
  ) {}

  /** Makes the device, if it is not there yet. */
  open(): { device: number; probe: Probe } {
    if (this.made) return this.made;
    const { link } = this;
    const [manager, seat] = [link.global('zwlr_virtual_pointer_manager_v1'), link.seat];
    const device = link.newId();
    link.tell(manager, MANAGER.createPointer, seat, device);
    this.made = { device, probe: new Probe(link, this.version) };
    this.readers.waitForAll(this.tree.scene.views.filter(({ state }) => state === 'shown'));
    return this.made;
  }

  /** Over an overlay, or while a button is down or a native menu is open, sway does not tell, and this is where it was last known to be. */
  position(expected?: Point): Point {
    const known = this.ledger.pointer;
    if (expected && systemClock.now() - this.inPlaceAtMs < WATCH_MS) return expected;
    const { outputs } = this.tree.scene;
    const hole = known && rectAround(pixelOf(toLogical(outputs, known)));
    const found = this.held.size > 0 ? null : this.open().probe.feel(outputs, 'under overlays', null, hole);
    if (!found) {
      this.inPlaceAtMs = systemClock.now();
      return known ?? centreOf(outputAt(outputs, 'physical', { x: 0, y: 0 }).physical);
    }
    const position = toPhysical(outputs, found);
    this.ledger.notePointer(position);
    return position;
  }

  isAt(point: Point): boolean {
    const known = this.ledger.pointer;
    return known !== null && samePoint(known, point);
  }

  /** Whether a surface at `depth` would get a press at the pointer, which is known to be at `point`. */
  reaches(depth: Depth, point: Point): boolean {
    const { outputs } = this.tree.scene;
    return this.open().probe.feel(outputs, depth, rectAround(pixelOf(toLogical(outputs, point)))) !== null;
  }

  /** Whether a menu, a button that is down, or a screen locker has the pointer far from `point` too. */
  isGrabbed(point: Point): boolean {
    const { outputs } = this.tree.scene;
    const { physical } = outputAt(outputs, 'physical', point);
    const [x, y] = [centreOf(physical).x > point.x, centreOf(physical).y > point.y];
    const far = { x: x ? physical.right : physical.left, y: y ? physical.bottom : physical.top };
    try {
      this.place(far);
      return !this.reaches('under overlays', far);
    } finally {
      withAbortCheck(null, () => this.place(point));
    }
  }

  /** Unlike a move, this does not give the focus to the window that is there. */
  place(point: Point): void {
    const { x, y } = toLogical(this.tree.scene.outputs, point);
    this.tree.command(`seat - cursor set ${x.toFixed(3)} ${y.toFixed(3)}`);
  }

  /** Sends the end of a sideways scroll, which moves nothing, and waits until sway has handled it. */
  stopScrolling(): void {
    this.tell(POINTER.stopScrolling, AXIS.x);
    this.link.sync();
  }

  send(event: PointerInput): void {
    for (const step of this.ledger.placed(event)) this.inject(step);
  }

  private inject(event: PointerInput): void {
    this.ledger.note(event);
    if (event.type === 'move') {
      const { outputs } = this.tree.scene;
      const [{ x, y }, all] = [toLogical(outputs, event.at), union(outputs.map(({ logical }) => logical))];
      const values = [x - all.left, y - all.top, widthOf(all), heightOf(all)];
      this.tell(POINTER.moveTo, ...values.map((value) => Math.round(value * FIXED_ONE)));
    } else if (event.type === 'button') {
      if (event.down) this.spacePresses();
      this.held[event.down ? 'add' : 'delete'](event.button);
      this.tell(POINTER.button, EVDEV_BUTTONS[event.button]!, Number(event.down));
    } else {
      for (const axis of ['y', 'x'] as const) {
        const step = Math.sign(event.notches[axis]);
        for (let i = 0; i < Math.abs(event.notches[axis]); i++)
          this.tell(POINTER.notches, AXIS[axis], step * NOTCH_DEGREES * FIXED_ONE, step);
      }
    }
  }

  private tell(opcode: number, ...values: number[]): void {
    const { device } = this.open();
    this.link.tell(device, opcode, monotonicMs(), ...values);
    this.link.tell(device, POINTER.frame);
  }

  /** Chromium takes two presses with one timestamp for a single press. */
  private spacePresses(): void {
    if (systemClock.now() < this.pressedAtMs + 1) {
      this.link.flush();
      systemClock.sleepUntil(systemClock.now() + 1);
    }
    this.pressedAtMs = systemClock.now();
  }
}
