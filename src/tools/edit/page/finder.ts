import { delay } from './dom.js';
import type { Live } from './live.js';
import type { Model, Region } from './model.js';
import type { Edges } from './protocol.js';
import { call } from './server.js';

const IDLE_MS = 50;
/** How old a result may get, if the window's picture has changed and if it has not. An element can change unseen. */
const MAX_AGE_MS = { changed: 500, unchanged: 3000 };

/** What a search for a region gave. */
export interface Result {
  /** The matches in the window itself. `count` takes in those in its popups. */
  readonly rects: readonly Edges[];
  readonly count: number;
  /** Why the search failed. */
  readonly problem: string;
}

interface Entry extends Result {
  readonly region: Region;
  readonly hwnd: number;
  readonly frame: number;
  readonly atMs: number;
}

export const isSameRect = (a: Edges, b: Edges): boolean =>
  a.left === b.left && a.top === b.top && a.right === b.right && a.bottom === b.bottom;

/** Keeps searching the live window for each region that has a picture, a colour or an element. It sends `change`. */
export class Finder extends EventTarget {
  private readonly entries: Map<number, Entry> = new Map();
  private frame: number = 0;

  constructor(
    private readonly model: Model,
    private readonly live: Live,
  ) {
    super();
    live.addEventListener('change', () => this.frame++);
  }

  /** Undefined until the region, as it now looks, has been searched for in this window. */
  resultOf({ id, look }: Region): Result | undefined {
    const entry = this.entries.get(id);
    return entry?.region.look === look && entry.hwnd === this.live.hwnd ? entry : undefined;
  }

  /** Where a region shows: its own rect, and its matches if it is searched for in the whole window. */
  placesOf(region: Region): Edges[] {
    const { rect, anywhere } = region;
    const found = anywhere ? (this.resultOf(region)?.rects ?? []) : [];
    return rect ? [rect, ...found.filter((each) => !isSameRect(each, rect))] : [...found];
  }

  async keepSearching(): Promise<never> {
    for (;;) {
      const [region, { hwnd }, startMs] = [this.next(), this.live, performance.now()];
      if (!region || hwnd === null || document.hidden) {
        await delay(IDLE_MS);
        continue;
      }
      const isRepeat = this.dueMs(region) > 0;
      await this.search(region, hwnd);
      // Repeats take half of the time at most, so that a large map leaves room for the window's program.
      if (isRepeat) await delay(Math.min(performance.now() - startMs, MAX_AGE_MS.changed));
    }
  }

  /** When a region needs a search. It is 0 or less for one that is new or has been changed. */
  private dueMs(region: Region): number {
    const [entry, isChosen] = [this.entries.get(region.id), region.id === this.model.selectedId];
    if (entry?.region !== region || entry.hwnd !== this.live.hwnd) return isChosen ? -1 : 0;
    if (entry.frame === this.frame) return entry.atMs + MAX_AGE_MS.unchanged;
    return isChosen ? entry.atMs : entry.atMs + MAX_AGE_MS.changed;
  }

  private next(): Region | undefined {
    const due = this.model.regions.filter((region) => region.look && this.dueMs(region) <= performance.now());
    return due.sort((a, b) => this.dueMs(a) - this.dueMs(b))[0];
  }

  private async search(region: Region, hwnd: number): Promise<void> {
    const { frame } = this;
    const result = await call('find', this.model.requestFor(region, hwnd)).then(
      (found) => ({ rects: found.filter((rect) => rect !== null), count: found.length, problem: '' }),
      (error: Error) => ({ rects: [], count: 0, problem: error.message }),
    );
    this.entries.set(region.id, { ...result, region, hwnd, frame, atMs: performance.now() });
    this.dispatchEvent(new Event('change'));
  }
}
