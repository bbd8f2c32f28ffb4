import { attempt, byId, copyText, hex, onClick, say } from './dom.js';
import type { Finder } from './finder.js';
import { areaOf, holds, ordered } from './gestures.js';
import type { Live } from './live.js';
import { type Model, type Region } from './model.js';
import type { EditedLook, Edges, ListedElement } from './protocol.js';
import { call } from './server.js';

const EDGES = ['left', 'top', 'right', 'bottom'] as const;

const kindOf = ({ look }: Region): string =>
  !look ? 'rect' : look.png ? 'picture' : look.color === undefined ? 'element' : 'color';
const labelOf = ({ role = '', name, ...rest }: EditedLook): string =>
  [
    role,
    name && JSON.stringify(name),
    ...Object.entries(rest).map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
  ]
    .filter(Boolean)
    .join(' ');

/** Shows and changes the chosen region. */
export class Inspector {
  private elements: ListedElement[] = [];
  private shownId: number | null = null;

  constructor(
    private readonly model: Model,
    private readonly live: Live,
    private readonly finder: Finder,
  ) {
    model.addEventListener('change', () => this.show());
    finder.addEventListener('change', () => this.showFound());
    const onChange = (id: string, work: (field: HTMLInputElement) => void): void =>
      byId(id).addEventListener('change', () => attempt('outcome', () => work(byId(id))));
    onChange('name', (field) => this.rename(field.value));
    for (const edge of EDGES)
      onChange(edge, (field) => model.change({ rect: { ...this.rect(), [edge]: Math.round(Number(field.value)) } }));
    onChange('anywhere', (field) => model.change({ anywhere: field.checked, rect: this.rect() }));
    onChange('elements', (field) => this.useElement(this.elements[Number(field.value)]!));
    onClick('by-rect', 'outcome', () => this.setLook(null, false));
    onClick('by-picture', 'outcome', () => this.capture('picture'));
    onClick('by-color', 'outcome', () => this.capture('color'));
    onClick('by-element', 'outcome', () => this.offerElements());
    onClick('delete', 'outcome', () => model.remove());
    onClick('try', 'outcome', async () => {
      say('outcome', 'Clicking…');
      await call('click', model.requestFor(model.selected!, this.hwnd()));
      say('outcome', 'Clicked.', 'good');
    });
    onClick('copy', 'outcome', async () => {
      say('outcome', await copyText(await call('code', { file: model.map.file, name: model.selected!.name })));
    });
  }

  private hwnd(): number {
    if (this.live.hwnd === null) throw new Error('Choose a window first.');
    return this.live.hwnd;
  }

  /** A region that is stored without a rect is where it is found. */
  private rect(): Edges {
    const [rect] = this.finder.placesOf(this.model.selected!);
    if (!rect) throw new Error('This region has no place, and is not found now.');
    return rect;
  }

  private rename(name: string): void {
    const { regions, selected, map } = this.model;
    const taken = regions.some((other) => other.name === name && other !== selected);
    if (name && !taken && (map.takesLooks || !/\s/.test(name))) return this.model.rename(name);
    byId('name').value = selected!.name;
    throw new Error(taken ? 'Another region has that name.' : 'A name cannot be empty, or in a .tm map have spaces.');
  }

  private setLook(look: EditedLook | null, anywhere: boolean, rect: Edges = this.rect()): void {
    this.model.change({ look, anywhere, rect });
  }

  private async capture(kind: 'picture' | 'color'): Promise<void> {
    const [region, rect] = [this.model.selected, this.rect()];
    say('outcome', 'Capturing…');
    const taken = await call(kind, { hwnd: this.hwnd(), rect: ordered(rect) });
    if (region !== this.model.selected) throw new Error('The region has changed meanwhile, and nothing was taken.');
    say('outcome', '');
    this.setLook(typeof taken === 'string' ? { png: taken } : { color: taken }, kind === 'picture', rect);
  }

  private useElement({ role, name, rect }: ListedElement): void {
    this.setLook(name ? { role, name } : { role }, true, rect);
  }

  /** Takes the element under the region's middle, and lists the others. */
  private async offerElements(): Promise<void> {
    const { left, top, right, bottom } = this.rect();
    this.elements = await call('elements', { hwnd: this.hwnd() });
    const [under] = this.elements
      .filter(({ rect }) => holds(rect, { x: (left + right) / 2, y: (top + bottom) / 2 }))
      .sort((a, b) => areaOf(a.rect) - areaOf(b.rect));
    const list = byId<HTMLSelectElement>('elements');
    list.replaceChildren(...this.elements.map(({ role, name }, i) => new Option(labelOf({ role, name }), String(i))));
    Object.assign(list, { hidden: false, selectedIndex: this.elements.indexOf(under!) });
    if (under) this.useElement(under);
  }

  private show(): void {
    const { selected: region, map } = this.model;
    byId('inspector').hidden = !region;
    byId('help').hidden = !!region;
    if (this.shownId !== this.model.selectedId) {
      byId('elements').hidden = true;
      say('outcome', '');
    }
    this.shownId = this.model.selectedId;
    if (!region) return;
    const [{ look }, kind] = [region, kindOf(region)];
    byId('name').value = region.name;
    this.showEdges(region);
    this.showFound();
    for (const each of ['rect', 'picture', 'color', 'element']) byId(`by-${each}`).ariaPressed = String(each === kind);
    byId('looks').disabled = !map.takesLooks;
    byId('anywhere-row').hidden = kind === 'rect' || kind === 'color';
    byId('anywhere').checked = region.anywhere;
    const plain = map.takesLooks ? '' : 'A .tm map holds only places.';
    const text = !look ? plain : look.color === undefined ? labelOf(look) : `All of it is ${hex(look.color)}.`;
    byId('look').replaceChildren(look?.png ? Object.assign(new Image(), { src: look.png, alt: 'Its picture' }) : text);
  }

  private showEdges(region: Region): void {
    const [rect] = this.finder.placesOf(region);
    for (const edge of EDGES) byId(edge).value = String(rect?.[edge] ?? '');
  }

  private showFound(): void {
    const region = this.model.selected;
    if (!region) return;
    // A search must not overwrite what the user is typing.
    if (!region.rect && !document.activeElement?.closest('.edges')) this.showEdges(region);
    const result = this.finder.resultOf(region);
    if (!result) return say('found', region.look && this.live.hwnd !== null ? 'Searching…' : '');
    const { count, rects, problem } = result;
    if (count > 1) say('found', `Found ${count} times`, 'warn');
    else if (count === 1) say('found', rects.length > 0 ? 'Found once' : 'Found once, in a popup', 'good');
    else say('found', problem || 'Not found', 'bad');
  }
}
