import type { EditedMap, EditedRegion, Edges, InWindow, RegionRequest, Size } from './protocol.js';

/** `rect` is where it is drawn. With `anywhere`, the file gets none. `id` outlasts every change. */
export interface Region extends EditedRegion {
  readonly id: number;
  readonly anywhere: boolean;
}

/** All that a user can change. */
export interface Content {
  readonly regions: readonly Region[];
  readonly size: Size | null;
}

/** How the content differs from the file's. It still applies to a file that has changed in other regions. */
export interface Edits {
  readonly changed: readonly EditedRegion[];
  readonly deleted: readonly string[];
  readonly size: Size | null;
}

const MAX_UNDO = 200;
export const REFERENCES = ['in', 'rightOf', 'below'] as const;

export const lacksPicture = ({ look }: EditedRegion): boolean => look?.picture !== undefined && !look.png;

const toStored = ({ from, name, rect, look, anywhere }: Region): EditedRegion => ({
  from,
  name,
  look,
  rect: anywhere ? null : rect,
});

/** The regions, the choice among them, and their history. It sends `change`, and `typing` for a field's text. */
export class Model extends EventTarget {
  content: Content = { regions: [], size: null };
  selectedId: number | null = null;
  map!: EditedMap;
  /** Takes what has been typed into the fields. It gives false if that is not valid, and the choice then stays. */
  commitFields: () => boolean = () => true;
  /** For each field with a text that has not been taken: the function that takes it, or null if it is not valid. */
  typed: () => ((() => void) | null)[] = () => [];
  private isTrying: boolean = false;
  private saved: Content = this.content;
  private past: Content[] = [];
  private future: Content[] = [];
  private gesture: unknown = null;
  private nextId: number = 0;
  /** The name in the file of each region that it has, by id. */
  private stored: Map<number, string> = new Map();
  /** The regions by name, which is made anew once they have changed. */
  private index?: { regions: readonly Region[]; byName: Map<unknown, Region> };

  /** `windowSize` gives the window's last known size. */
  constructor(private readonly windowSize: () => Size | null) {
    super();
  }

  get regions(): readonly Region[] {
    return this.content.regions;
  }
  /** A new map has the window's size, until a region has been drawn for one. */
  get size(): Size | null {
    return this.content.size ?? (this.map.isNew ? this.windowSize() : null);
  }
  get selected(): Region | undefined {
    return this.regions.find(({ id }) => id === this.selectedId);
  }
  get dirty(): boolean {
    return this.content !== this.saved || this.typed().length > 0;
  }
  get canUndo(): boolean {
    return this.past.length > 0;
  }
  get canRedo(): boolean {
    return this.future.length > 0;
  }

  open(map: EditedMap): void {
    this.content = { regions: map.regions.map((region) => this.toRegion(region)), size: map.size };
    this.noteSaved(map, this.content);
  }

  toSave(regions: readonly Region[] = this.regions): EditedRegion[] {
    return regions.map((region) => ({ ...toStored(region), from: this.stored.get(region.id) ?? null }));
  }

  /** The content as it would be if the valid texts in the fields were taken. */
  withTyped(): Content {
    const { content } = this;
    this.isTrying = true;
    try {
      for (const take of this.typed()) take?.();
      return this.content;
    } finally {
      [this.content, this.isTrying] = [content, false];
    }
  }

  /** With what is being typed. Null if there are none. */
  edits(): Edits | null {
    const content = this.withTyped();
    if (content === this.saved) return null;
    const [saved, ids] = [new Set(this.saved.regions), new Set(content.regions.map(({ id }) => id))];
    return {
      changed: this.toSave(content.regions.filter((region) => !saved.has(region))),
      deleted: this.saved.regions.filter(({ id }) => !ids.has(id)).map(({ name }) => name),
      size: content.size === this.saved.size ? null : content.size,
    };
  }

  /** An edited region takes the place of the one that it was, and of any other that has its name. */
  apply({ changed, deleted, size }: Edits): void {
    const [byOrigin, names] = [
      new Map(changed.map((each) => [each.from, each])),
      new Set(changed.map(({ name }) => name)),
    ];
    const added = new Set(changed);
    const kept = this.regions.flatMap((region) => {
      const stored = this.stored.get(region.id);
      const edited = stored === undefined ? undefined : byOrigin.get(stored);
      if (edited && added.delete(edited)) return this.toRegion(edited, region.id);
      return names.has(region.name) || deleted.includes(stored!) ? [] : region;
    });
    this.set({ regions: [...kept, ...[...added].map((each) => this.toRegion(each))], size: size ?? this.content.size });
  }

  /** What the server needs to search for a region: the region, and all that it refers to. */
  requestFor(region: Region, window: InWindow): RegionRequest {
    if (this.index?.regions !== this.regions)
      this.index = { regions: this.regions, byName: new Map(this.regions.map((each) => [each.name, each])) };
    const { byName } = this.index;
    const needed = new Set([region]);
    for (const { look } of needed)
      for (const field of REFERENCES) {
        const other = byName.get(look?.[field]);
        if (other) needed.add(other);
      }
    return { ...window, size: this.size, name: region.name, regions: [...needed].map(toStored) };
  }

  noteSaved(map: EditedMap, content: Content): void {
    // The file has got the size that a new map only borrowed from the window.
    const saved = content.size || !map.size ? content : { ...content, size: map.size };
    if (this.content === content) this.content = saved;
    [this.map, this.saved, this.gesture] = [map, saved, null];
    this.stored = new Map(saved.regions.map(({ id, name }) => [id, name]));
    this.tell();
  }

  select(id: number | null): void {
    if (this.commitFields()) this.selectedId = id;
    this.tell();
  }

  resize(size: Size): void {
    this.set({ size });
  }

  add(rect: Edges, gesture: unknown): void {
    const names = new Set(this.regions.map(({ name }) => name));
    let number = 1;
    while (names.has(`region${number}`)) number++;
    const region = this.toRegion({ from: null, name: `region${number}`, rect, look: null });
    this.selectedId = region.id;
    this.set({ regions: [...this.regions, region], size: this.size }, gesture);
  }

  /** Changes that share a `gesture` are undone together. */
  change(id: number, fields: Partial<Region>, gesture: unknown = null): void {
    this.set(
      { regions: this.regions.map((region) => (region.id === id ? { ...region, ...fields } : region)) },
      gesture,
    );
  }

  /** Gives the chosen region a place. One that was searched for in the whole window is now searched for there. */
  place(rect: Edges, gesture: unknown = null): void {
    this.change(this.selectedId!, { rect, anywhere: false }, gesture);
  }

  /** The regions that refer to the chosen one follow its new name. */
  rename(name: string): void {
    const old = this.selected!;
    const renamed = (region: Region): Region => {
      const fields = REFERENCES.filter((field) => region.look?.[field] === old.name).map((field) => [field, name]);
      return fields.length > 0 ? { ...region, look: { ...region.look, ...Object.fromEntries(fields) } } : region;
    };
    this.set({ regions: this.regions.map((region) => (region === old ? { ...region, name } : renamed(region))) });
  }

  remove(): void {
    const { selected } = this;
    if (!selected) return;
    const user = this.regions.find(({ look }) => REFERENCES.some((field) => look?.[field] === selected.name));
    if (user) throw new Error(`The region ${user.name} refers to this one. Change or delete that first.`);
    this.set({ regions: this.regions.filter((region) => region !== selected) });
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private toRegion(region: EditedRegion, id: number = this.nextId++): Region {
    return { ...region, id, anywhere: !region.rect };
  }

  private travel(from: Content[], to: Content[]): void {
    if (from.length === 0) return;
    to.push(this.content);
    [this.content, this.gesture] = [from.pop()!, null];
    this.tell();
  }

  private set(fields: Partial<Content>, gesture: unknown = null): void {
    if (this.isTrying) return void (this.content = { ...this.content, ...fields });
    if (gesture === null || gesture !== this.gesture) this.past = [...this.past.slice(1 - MAX_UNDO), this.content];
    [this.content, this.gesture, this.future] = [{ ...this.content, ...fields }, gesture, []];
    this.tell();
  }

  private tell(): void {
    this.dispatchEvent(new Event('change'));
  }
}
