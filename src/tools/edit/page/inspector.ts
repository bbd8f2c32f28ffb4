import { attempt, byId, hex, onClick, say } from './dom.js';
import { areaOf, holds, ordered } from './gestures.js';
import type { Live } from './live.js';
import { toStored, type Model, type Region } from './model.js';
import type { EditedLook, Edges, ListedElement } from './protocol.js';
import { call } from './server.js';
import type { View } from './view.js';

const EDGES = ['left', 'top', 'right', 'bottom'] as const;

const kindOf = ({ look }: Region): string =>
  !look ? 'rect' : look.png ? 'picture' : look.color === undefined ? 'element' : 'color';
const labelOf = ({ role = '', name }: EditedLook): string => `${role} ${name ? JSON.stringify(name) : ''}`.trim();

/** Shows and changes the chosen region. */
export class Inspector {
  private elements: ListedElement[] = [];
  private shownId: number | null = null;
  private checking: 'no' | 'yes' | 'again' = 'no';

  constructor(
    private readonly model: Model,
    private readonly live: Live,
    private readonly view: View,
  ) {
    model.addEventListener('change', () => this.show());
    live.addEventListener('change', () => void this.check());
    const onChange = (id: string, work: (field: HTMLInputElement) => void): void =>
      byId(id).addEventListener('change', () => attempt('outcome', () => work(byId(id))));
    onChange('name', (field) => this.rename(field.value));
    for (const edge of EDGES)
      onChange(edge, (field) => model.change({ rect: { ...this.rect(), [edge]: Math.round(Number(field.value)) } }));
    onChange('anywhere', (field) => model.change({ anywhere: field.checked, rect: this.rect() }));
    onChange('elements', (field) => this.useElement(this.elements[Number(field.value)]!));
    onClick('by-rect', 'outcome', () => this.setLook(null, false));
    onClick('by-picture', 'outcome', () => this.setLook({ png: live.crop(ordered(this.rect())) }, true));
    onClick('by-color', 'outcome', () => this.takeColor());
    onClick('by-element', 'outcome', () => this.offerElements());
    onClick('delete', 'outcome', () => model.remove());
    onClick('try', 'outcome', async () => {
      say('outcome', 'Clicking…');
      await call('click', { hwnd: live.hwnd!, region: toStored(model.selected!) });
      say('outcome', 'Clicked.', 'good');
    });
    onClick('copy', 'outcome', async () => {
      const code = await call('code', { region: toStored(model.selected!) });
      const copied = await navigator.clipboard.writeText(code).then(
        () => 'Copied: ',
        () => '',
      );
      say('outcome', copied + code);
    });
  }

  /** A region that is stored without a rect is where it is found. */
  private rect(): Edges {
    const rect = this.model.selected!.rect ?? this.view.matches[0];
    if (!rect) throw new Error('This region has no place, and is not found now.');
    return rect;
  }

  private rename(name: string): void {
    const { regions, selected, map } = this.model;
    const taken = regions.some((other) => other.name === name && other !== selected);
    if (name && !taken && (map.takesLooks || !/\s/.test(name))) return this.model.change({ name });
    byId('name').value = selected!.name;
    throw new Error(taken ? 'Another region has that name.' : 'A name cannot be empty, or in a .tm map have spaces.');
  }

  private setLook(look: EditedLook | null, anywhere: boolean, rect: Edges = this.rect()): void {
    this.model.change({ look, anywhere, rect });
  }

  private takeColor(): void {
    const color = this.live.colorAt(this.rect().left, this.rect().top);
    if (color === null) throw new Error('The region has to lie inside the window.');
    this.setLook({ color }, false);
  }

  private useElement({ role, name, rect }: ListedElement): void {
    this.setLook(name ? { role, name } : { role }, true, rect);
  }

  /** Takes the element under the region's middle, and lists the others. */
  private async offerElements(): Promise<void> {
    const { left, top, right, bottom } = this.rect();
    this.elements = await call('elements', { hwnd: this.live.hwnd! });
    const [under] = this.elements
      .filter(({ rect }) => holds(rect, { x: (left + right) / 2, y: (top + bottom) / 2 }))
      .sort((a, b) => areaOf(a.rect) - areaOf(b.rect));
    const list = byId<HTMLSelectElement>('elements');
    list.replaceChildren(...this.elements.map((element, i) => new Option(labelOf(element), String(i))));
    Object.assign(list, { hidden: false, selectedIndex: this.elements.indexOf(under!) });
    if (under) this.useElement(under);
  }

  private show(): void {
    const { selected: region, map } = this.model;
    byId('inspector').hidden = !region;
    byId('help').hidden = !!region;
    if (this.shownId !== this.model.selectedId) {
      byId('elements').hidden = true;
      for (const id of ['outcome', 'found']) say(id, '');
      this.view.matches = [];
    }
    this.shownId = this.model.selectedId;
    void this.check();
    if (!region) return;
    const [{ look, rect }, kind] = [region, kindOf(region)];
    byId('name').value = region.name;
    for (const edge of EDGES) byId(edge).value = String(rect?.[edge] ?? '');
    for (const each of ['rect', 'picture', 'color', 'element']) byId(`by-${each}`).ariaPressed = String(each === kind);
    byId('looks').disabled = !map.takesLooks;
    byId('anywhere-row').hidden = kind === 'rect' || kind === 'color';
    byId('anywhere').checked = region.anywhere;
    const plain = map.takesLooks ? '' : 'A .tm map holds only places.';
    const text = !look ? plain : look.color === undefined ? labelOf(look) : `All of it is ${hex(look.color)}.`;
    byId('look').replaceChildren(look?.png ? Object.assign(new Image(), { src: look.png, alt: 'Its picture' }) : text);
  }

  /** One search at a time. A change meanwhile asks for one more. */
  private async check(): Promise<void> {
    if (this.checking !== 'no') return void (this.checking = 'again');
    const [region, { hwnd }] = [this.model.selected, this.live];
    this.checking = 'yes';
    const found =
      region?.look && hwnd
        ? await call('find', { hwnd, region: toStored(region) }).catch((error: Error) => error)
        : null;
    if (region === this.model.selected) this.showFound(found);
    const again = (this.checking as string) === 'again';
    this.checking = 'no';
    if (again) await this.check();
  }

  private showFound(found: (Edges | null)[] | Error | null): void {
    this.view.matches = Array.isArray(found) ? found.filter((rect) => rect !== null) : [];
    this.view.redraw();
    if (!Array.isArray(found)) say('found', found?.message ?? '', 'bad');
    else if (found.length > 1) say('found', `Found ${found.length} times`, 'warn');
    else say('found', found.length ? 'Found once' : 'Not found', found.length ? 'good' : 'bad');
  }
}
