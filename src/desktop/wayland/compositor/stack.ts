import type { Hwnd, Point, Rect } from '../../../contract.js';
import { contains, pixel, rectAt, samePoint } from '../../../geometry.js';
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

/** A window's border takes all of the layout's pixel in which the window starts. `start` is the window's, and `border` the border's. */
function exactAlong(px: number, start: number, border: number): number {
  const exact = px + start - pixel(start) + INSET_PX;
  return start - border >= 0.5 ? Math.max(exact, Math.ceil(start)) : exact;
}

/** A window can lie between two pixels of the layout. A point in it is then shifted onto the window's own pixel. */
export function exactPoint(at: Point, surface: Surface | undefined): Point {
  const { client, frame } =
    surface && contains(rectOfBox(surface.client), at) ? surface : { client: NOWHERE, frame: NOWHERE };
  return { x: exactAlong(at.x, client.x, frame.x), y: exactAlong(at.y, client.y, frame.y) };
}

/** Whether the border has taken the whole of the window's pixel at that point. */
export function isLostToBorder(at: Point, surface: Surface): boolean {
  const [exact, { client }] = [exactPoint(at, surface), surface];
  return (['x', 'y'] as const).some(
    (axis) => at[axis] === pixel(client[axis]) && exact[axis] - client[axis] > 1 - INSET_PX,
  );
}

/** The compositor's windows and monitors. */
export class Stack {
  private last: { scene: Scene; atMs: number; hits: { at: Point; hit: Hit }[] } | null = null;
  /** The last scene, however old. */
  private latest: Scene | undefined;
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

  /** What would get a press at a point that is meant for the window `hwnd`. */
  hitAt(point: Point, hwnd?: Hwnd): Hwnd | null {
    const exactIn = (scene?: Scene): Point =>
      exactPoint(
        point,
        scene?.surfaces.find((each) => each.hwnd === hwnd),
      );
    const { scene, hits } = this.read(exactIn(this.latest));
    const at = exactIn(scene);
    const known = hits.find((each) => samePoint(each.at, at)) ?? { at, hit: this.ask('hit', { at }) };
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
    const scene = (this.latest = this.ask('scene', { at }));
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
