import type { Hwnd, Point, Rect } from '../../../contract.js';
import { pixel, rectAt, samePoint } from '../../../geometry.js';
import { systemClock } from '../../clock.js';
import { windowGone } from '../../ports/index.js';
import type { Ask, Box, Hit, Requests, Scene, Surface } from './protocol.js';

/** One step of an action asks many questions, and they share one reading. */
const FRESH_MS = 2;
/** The handles of the desktop's parts count down from here. */
const LAST_HWND = 0x7fffffff;
const NOWHERE = { x: 0, y: 0, width: 0, height: 0 };

export const rectOfBox = ({ x, y, width, height }: Box): Rect =>
  rectAt({ x: pixel(x), y: pixel(y) }, { width: pixel(width), height: pixel(height) });

/** On the very edge of a window, GNOME can find the one beneath. This much is lost whether a toolkit rounds or cuts. */
const INSET_PX = 1 / 32;
export const withinPixel = ({ x, y }: Point): Point => ({ x: x + INSET_PX, y: y + INSET_PX });

/** The compositor's windows and monitors. */
export class Stack {
  private last: { scene: Scene; atMs: number; hits: { at: Point; hit: Hit }[] } | null = null;
  private holding: boolean = false;
  /** The parts of the desktop that have been in the way. Each gets a handle, so that a refusal can name it. */
  private readonly parts: Surface[] = [];

  /** `sharesPids` tells whether the compositor's process ids are ours, which they are not inside a container. */
  constructor(
    private readonly ask: Ask<Requests>,
    readonly sharesPids: boolean,
  ) {}

  get scene(): Scene {
    return this.read().scene;
  }

  find(hwnd: Hwnd | null): Surface | undefined {
    return [...this.scene.surfaces, ...this.parts].find((each) => each.hwnd === hwnd);
  }

  get(hwnd: Hwnd): Surface {
    const surface = this.find(hwnd);
    if (surface) return surface;
    throw windowGone(hwnd);
  }

  /** The owners of a window, the nearest first. */
  ownersOf({ parent }: Surface): Surface[] {
    const owners: Surface[] = [];
    for (let each = this.find(parent); each && !owners.includes(each); each = this.find(each.parent)) owners.push(each);
    return owners;
  }

  /** What would get a press at a point. */
  hitAt(at: Point): Hwnd | null {
    const { hits } = this.read(at);
    const known = hits.find((each) => samePoint(each.at, at)) ?? { at, hit: this.ask('hit', { at: withinPixel(at) }) };
    if (!hits.includes(known)) hits.push(known);
    return known.hit === null || typeof known.hit === 'number' ? known.hit : this.partNamed(known.hit.part).hwnd;
  }

  /** Reads the scene anew when it is next wanted. */
  forget(): void {
    this.last = null;
  }

  /** Runs `step` on one new reading, made when it first asks. */
  afresh<T>(step: () => T): T {
    [this.last, this.holding] = [null, true];
    try {
      return step();
    } finally {
      this.holding = false;
    }
  }

  /** A new reading takes the hit at a point along, so that the two are of one moment. */
  private read(at?: Point): NonNullable<Stack['last']> {
    if (this.last && (this.holding || systemClock.now() - this.last.atMs <= FRESH_MS)) return this.last;
    const scene = this.ask('scene', { at: at && withinPixel(at) });
    return (this.last = { scene, atMs: systemClock.now(), hits: at ? [{ at, hit: scene.hit }] : [] });
  }

  partNamed(title: string): Surface {
    const known = this.parts.find((each) => each.title === title);
    if (known) return known;
    const about = { hwnd: LAST_HWND - this.parts.length, title, className: '', pid: null, parent: null };
    const place = { frame: NOWHERE, client: NOWHERE, buffer: NOWHERE, scale: 1, isMoving: false };
    this.parts.push({ ...about, ...place, kind: 'panel', isModal: false, state: 'shown' });
    return this.parts.at(-1)!;
  }
}
