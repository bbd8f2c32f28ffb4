import { delay, explain } from './dom.js';
import type { Live } from './live.js';
import type { Model, Region } from './model.js';
import type { Edges, InWindow } from './protocol.js';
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
  readonly window: InWindow;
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
    live.addEventListener('window', () => this.dispatchEvent(new Event('change')));
  }

  /** Undefined until the region, as it now looks, has been searched for in this window. */
  resultOf({ id, look }: Region): Result | undefined {
    const entry = this.entries.get(id);
    return entry?.region.look === look && entry.window === this.live.window ? entry : undefined;
  }

  /** Where a region shows: its own rect, and its matches if it is searched for in the whole window. */
  placesOf(region: Region): Edges[] {
    const { rect, anywhere } = region;
    const found = anywhere ? (this.resultOf(region)?.rects ?? []) : [];
    return rect ? [rect, ...found.filter((each) => !isSameRect(each, rect))] : [...found];
  }

  /** Whether a region has no rect, and no match to stand for one. */
  lacksPlace(region: Region): boolean {
    return !region.rect && (!this.live.window || this.resultOf(region)?.count === 0);
  }

  async keepSearching(): Promise<never> {
    for (;;) {
      const [region, { window }, startMs] = [this.next(), this.live, performance.now()];
      if (!region || !window || document.hidden) {
        await delay(IDLE_MS);
        continue;
      }
      const isRepeat = this.dueMs(region) > 0;
      await this.search(region, window);
      // Repeats take half of the time at most, so that a large map leaves room for the window's program.
      if (isRepeat) await delay(Math.min(performance.now() - startMs, MAX_AGE_MS.changed));
    }
  }

  /** When a region needs a search. It is 0 or less for one that is new or has been changed. */
  private dueMs(region: Region): number {
    const [entry, isChosen] = [this.entries.get(region.id), region.id === this.model.selectedId];
    if (entry?.region !== region || entry.window !== this.live.window) return isChosen ? -1 : 0;
    if (entry.frame === this.frame) return entry.atMs + MAX_AGE_MS.unchanged;
    return isChosen ? entry.atMs : entry.atMs + MAX_AGE_MS.changed;
  }

  private next(): Region | undefined {
    const due = this.model.regions.filter((region) => region.look && this.dueMs(region) <= performance.now());
    return due.sort((a, b) => this.dueMs(a) - this.dueMs(b))[0];
  }

  private async search(region: Region, window: InWindow): Promise<void> {
    const { frame } = this;
    const result = await call('find', this.model.requestFor(region, window)).then(
      (found) => ({ rects: found.filter((rect) => rect !== null), count: found.length, problem: '' }),
      (error: unknown) => ({ rects: [], count: 0, problem: explain(error) }),
    );
    this.entries.set(region.id, { ...result, region, window, frame, atMs: performance.now() });
    this.dispatchEvent(new Event('change'));
  }
}
