import { byId, onClick, say } from './dom.js';
import { FieldGroup } from './field-group.js';
import type { Finder } from './finder.js';
import type { Live } from './live.js';
import type { Model } from './model.js';
import type { Edges, Size } from './protocol.js';

const EDGES = ['left', 'top', 'right', 'bottom'] as const;
const EDGE_LABELS = ['Left', 'Top', 'Right', 'Bottom'];
/** No desktop has a larger window. */
const MAX_PX = 32_767;

function readWhole(label: string, text: string, least: number): number {
  const value = text === '' ? NaN : Number(text);
  if (Number.isInteger(value) && value >= least && value <= MAX_PX) return value + 0;
  throw new Error(`${label} has to be a whole number from ${least} to ${MAX_PX}.`);
}

function noteOnEdges(rect: Edges, { width, height }: Size): string {
  const outside = EDGE_LABELS.filter(
    (_, i) => rect[EDGES[i]!] < 0 || rect[EDGES[i]!] >= (i % 2 === 0 ? width : height),
  );
  if (outside.length === 0) return '';
  const edges = new Intl.ListFormat('en-GB').format(outside);
  return `${edges} ${outside.length > 1 ? 'lie' : 'lies'} outside the window, which is ${width}×${height}.`;
}

/** The fields for the chosen region's name and edges, and for the map's size. */
export class Fields {
  private readonly name: FieldGroup = this.addGroup(['name'], 'name-problem', ([text]) => this.readName(text!));
  private readonly edges: FieldGroup = this.addGroup(EDGES, 'edges-problem', (texts) => this.readEdges(texts));
  private readonly size: FieldGroup = this.addGroup(['width', 'height'], 'size-problem', ([across, down]) => {
    const size = { width: readWhole('Width', across!, 1), height: readWhole('Height', down!, 1) };
    return () => this.model.resize(size);
  });
  private readonly groups: readonly FieldGroup[] = [this.name, this.edges, this.size];

  constructor(
    private readonly model: Model,
    private readonly live: Live,
    private readonly finder: Finder,
  ) {
    for (const source of [model, finder, live]) source.addEventListener('change', () => this.show());
    model.addEventListener('typing', () => this.show());
    model.commitFields = () => this.groups.map((group) => group.commit()).every(Boolean);
    model.typed = () => this.groups.filter(({ isEdited }) => isEdited).map(({ pending }) => pending);
    onClick('use-size', 'size-problem', () => live.size && model.resize(live.size));
  }

  get isEdited(): boolean {
    return this.groups.some(({ isEdited }) => isEdited);
  }

  revert(): void {
    for (const group of this.groups) group.revert();
  }

  private addGroup(ids: readonly string[], problemId: string, read: (texts: string[]) => () => void): FieldGroup {
    return new FieldGroup(ids, problemId, read, () => this.model.dispatchEvent(new Event('typing')));
  }

  private showNote(): void {
    const { model, live } = this;
    const { rect, anywhere } = model.withTyped().regions.find(({ id }) => id === model.selectedId) ?? {};
    const size = model.size ?? live.size;
    say('edges-note', rect && !anywhere && size ? noteOnEdges(rect, size) : '', 'warn');
  }

  private show(): void {
    const { selected: region, size, content } = this.model;
    const [rect] = region ? this.finder.placesOf(region) : [];
    this.name.show([region?.name ?? ''], region && `${region.id} ${region.name}`);
    this.edges.show(
      EDGES.map((edge) => rect?.[edge] ?? ''),
      region?.rect ?? region?.id,
    );
    this.size.show([size?.width ?? '', size?.height ?? ''], region?.id ?? content.size);
    byId('use-size').disabled = !this.live.size;
    this.showNote();
  }

  private readName(name: string): () => void {
    const { regions, selected, map } = this.model;
    if (name === '') throw new Error('A name cannot be empty.');
    if (regions.some((other) => other.name === name && other !== selected))
      throw new Error('Another region has that name.');
    if (!map.takesLooks && /\s/.test(name)) throw new Error('In a .tm map, a name cannot have spaces.');
    return () => (name === selected!.name ? undefined : this.model.rename(name));
  }

  private readEdges(texts: readonly string[]): () => void {
    const rect = Object.fromEntries(
      EDGES.map((edge, i) => [edge, readWhole(EDGE_LABELS[i]!, texts[i]!, -MAX_PX)]),
    ) as Edges;
    const { left, top, right, bottom } = rect;
    // A file can have a drag that runs backwards, and that may stay so.
    const old = this.model.selected!.rect ?? { left: 0, top: 0, right: 0, bottom: 0 };
    if (left > right && old.left <= old.right) throw new Error('Left cannot lie beyond Right.');
    if (top > bottom && old.top <= old.bottom) throw new Error('Top cannot lie below Bottom.');
    const sizes = [this.model.size, this.live.size].filter((size) => size !== null);
    // A region may lie above the client area, as a menu bar on Windows does.
    const reaches = ({ width, height }: (typeof sizes)[number]): boolean =>
      Math.min(left, right) < width && Math.min(top, bottom) < height && Math.max(left, right) >= 0;
    if (sizes.length > 0 && !sizes.some(reaches)) throw new Error('The region would lie outside the window.');
    return () => this.model.place(rect);
  }
}
