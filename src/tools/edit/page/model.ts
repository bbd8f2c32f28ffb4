import type { EditedMap, EditedRegion, Edges, RegionRequest } from './protocol.js';

/** `rect` is where it is drawn. With `anywhere`, the file gets none. `id` outlasts every change. */
export interface Region extends EditedRegion {
  readonly id: number;
  readonly anywhere: boolean;
}

const MAX_UNDO = 200;
export const REFERENCES = ['in', 'rightOf', 'below'] as const;

const toStored = ({ from, name, rect, look, anywhere }: Region): EditedRegion => ({
  from,
  name,
  look,
  rect: anywhere ? null : rect,
});

/** The regions, the choice among them, and their history. It sends `change`. */
export class Model extends EventTarget {
  regions: readonly Region[] = [];
  selectedId: number | null = null;
  map!: EditedMap;
  private saved: readonly Region[] = this.regions;
  private past: (readonly Region[])[] = [];
  private future: (readonly Region[])[] = [];
  private gesture: unknown = null;
  private nextId: number = 0;
  /** The name in the file of each region that it has, by id. */
  private stored: Map<number, string> = new Map();
  /** The regions by name, which is made anew once they have changed. */
  private index?: { regions: readonly Region[]; byName: Map<unknown, Region> };

  get selected(): Region | undefined {
    return this.regions.find(({ id }) => id === this.selectedId);
  }
  get dirty(): boolean {
    return this.regions !== this.saved;
  }
  get canUndo(): boolean {
    return this.past.length > 0;
  }
  get canRedo(): boolean {
    return this.future.length > 0;
  }

  open(map: EditedMap): void {
    this.regions = map.regions.map((region) => ({ ...region, id: this.nextId++, anywhere: !region.rect }));
    this.noteSaved(map, this.regions);
  }

  toSave(): EditedRegion[] {
    return this.regions.map((region) => ({ ...toStored(region), from: this.stored.get(region.id) ?? null }));
  }

  /** What the server needs to search for a region: the region, and all that it refers to. */
  requestFor(region: Region, hwnd: number): RegionRequest {
    if (this.index?.regions !== this.regions)
      this.index = { regions: this.regions, byName: new Map(this.regions.map((each) => [each.name, each])) };
    const { byName } = this.index;
    const needed = new Set([region]);
    for (const { look } of needed)
      for (const field of REFERENCES) {
        const other = byName.get(look?.[field]);
        if (other) needed.add(other);
      }
    return { hwnd, size: this.map.size, name: region.name, regions: [...needed].map(toStored) };
  }

  noteSaved(map: EditedMap, regions: readonly Region[]): void {
    [this.map, this.saved, this.gesture] = [map, regions, null];
    this.stored = new Map(regions.map(({ id, name }) => [id, name]));
    this.tell();
  }

  select(id: number | null): void {
    this.selectedId = id;
    this.tell();
  }

  add(rect: Edges, gesture: unknown): void {
    const names = new Set(this.regions.map(({ name }) => name));
    let number = 1;
    while (names.has(`region${number}`)) number++;
    this.selectedId = this.nextId++;
    this.set(
      [
        ...this.regions,
        { id: this.selectedId, from: null, name: `region${number}`, rect, look: null, anywhere: false },
      ],
      gesture,
    );
  }

  /** Changes of the chosen region that share a `gesture` are undone together. */
  change(fields: Partial<Region>, gesture: unknown = null): void {
    this.set(
      this.regions.map((region) => (region.id === this.selectedId ? { ...region, ...fields } : region)),
      gesture,
    );
  }

  /** The regions that refer to the chosen one follow its new name. */
  rename(name: string): void {
    const old = this.selected!;
    const renamed = (region: Region): Region => {
      const fields = REFERENCES.filter((field) => region.look?.[field] === old.name).map((field) => [field, name]);
      return fields.length > 0 ? { ...region, look: { ...region.look, ...Object.fromEntries(fields) } } : region;
    };
    this.set(
      this.regions.map((region) => (region === old ? { ...region, name } : renamed(region))),
      null,
    );
  }

  remove(): void {
    const { selected } = this;
    if (!selected) return;
    const user = this.regions.find(({ look }) => REFERENCES.some((field) => look?.[field] === selected.name));
    if (user) throw new Error(`The region ${user.name} refers to this one. Change or delete that first.`);
    this.set(
      this.regions.filter((region) => region !== selected),
      null,
    );
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private travel(from: (readonly Region[])[], to: (readonly Region[])[]): void {
    if (from.length === 0) return;
    to.push(this.regions);
    [this.regions, this.gesture] = [from.pop()!, null];
    this.tell();
  }

  private set(regions: readonly Region[], gesture: unknown): void {
    if (gesture === null || gesture !== this.gesture) this.past = [...this.past.slice(1 - MAX_UNDO), this.regions];
    [this.regions, this.gesture, this.future] = [regions, gesture, []];
    this.tell();
  }

  private tell(): void {
    this.dispatchEvent(new Event('change'));
  }
}
