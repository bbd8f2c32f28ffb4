import { whileBusy } from './busy.js';
import { attempt, byId, copyText, explain, hex, onClick, say, type Tone } from './dom.js';
import type { Finder } from './finder.js';
import { areaOf, holds, ordered } from './gestures.js';
import type { Live } from './live.js';
import { REFERENCES, type Model, type Region } from './model.js';
import type { EditedLook, Edges, ListedElement } from './protocol.js';
import { call } from './server.js';

const KINDS = ['rect', 'picture', 'color', 'element'] as const;
const NEEDS_PLACE = 'Drag in the window to give it a place, and press Picture, Colour or Element.';

const kindOf = ({ look }: Region): (typeof KINDS)[number] =>
  !look ? 'rect' : (look.png ?? look.picture) ? 'picture' : look.color === undefined ? 'element' : 'color';
const labelOf = ({ role = '', name, ...rest }: EditedLook): string =>
  [
    role,
    name && JSON.stringify(name),
    ...Object.entries(rest).map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
  ]
    .filter(Boolean)
    .join(' ');

/** Picture needs a place to take it from. A region that has none gets its advice beside the edges. */
function describe(look: EditedLook, hasPlace: boolean): string | Node {
  if (look.png) return Object.assign(new Image(), { src: look.png, alt: 'Its picture' });
  if (look.picture)
    return `Its picture, ${look.picture}, is missing or cannot be read.${hasPlace ? ' Press Picture to take it again.' : ''}`;
  return look.color === undefined ? labelOf(look) : `The colour to find: ${hex(look.color)}`;
}

/** Shows how the chosen region is found, and changes that. */
export class Inspector {
  private elements: ListedElement[] = [];
  private shownId: number | null = null;
  /** What is being done for each region that waits for the server, by its id. */
  private readonly waiting: Map<number, string> = new Map();

  constructor(
    private readonly model: Model,
    private readonly live: Live,
    private readonly finder: Finder,
  ) {
    model.addEventListener('change', () => this.show());
    finder.addEventListener('change', () => this.showFound());
    const onChange = (id: string, work: (region: Region, field: HTMLInputElement) => void): void =>
      byId(id).addEventListener('change', () => {
        attempt('outcome', () => work(model.selected!, byId(id)));
        this.show();
      });
    onChange('anywhere', (region, { checked }) =>
      model.change(region.id, { anywhere: checked, rect: this.rectOf(region) }),
    );
    onChange('elements', (region, { value }) => this.useElement(region, this.elements[Number(value)]!));
    onClick('delete', 'outcome', () => model.remove());
    this.onButton('by-rect', '', async (region) => this.setLook(region, null, this.rectOf(region)));
    this.onButton('by-picture', 'Capturing…', (region) => this.capture(region, 'picture'));
    this.onButton('by-color', 'Capturing…', (region) => this.capture(region, 'color'));
    this.onButton('by-element', 'Reading the elements…', (region) => this.offerElements(region));
    this.onButton('try', 'Clicking…', async (region) => {
      await call('click', model.requestFor(region, live.needWindow()));
      return 'Clicked.';
    });
    this.onButton('copy', '', async ({ name }) => copyText(await call('code', { file: model.map.file, name })));
  }

  /** The work is for the region that is chosen at the click, whichever is chosen at its end. It may give words for the user. */
  private onButton(id: string, doing: string, work: (region: Region) => Promise<string | void>): void {
    onClick(id, 'outcome', async () => {
      const region = this.model.commitFields() && this.model.selected;
      if (!region || this.waiting.has(region.id)) return;
      this.waiting.set(region.id, doing);
      say('outcome', doing);
      this.show();
      const [text, tone] = await whileBusy(work(region)).then(
        (words): [string, Tone] => [words ?? '', 'good'],
        (error: unknown): [string, Tone] => [explain(error), 'bad'],
      );
      this.waiting.delete(region.id);
      this.show();
      if (region.id === this.model.selectedId) say('outcome', text, tone);
      else if (text) say('message', `${region.name}: ${text}`, tone);
    });
  }

  /** A region that is stored without a rect is where it is found. */
  private rectOf(region: Region): Edges {
    const [rect] = this.finder.placesOf(region);
    if (!rect) throw new Error(`This region has no place, and is not found now. ${NEEDS_PLACE}`);
    return rect;
  }

  /** The new appearance keeps the region's scope and neighbours, and the tolerance of its pixels. */
  private setLook({ id, rect: oldRect, look: old }: Region, look: EditedLook | null, rect: Edges): void {
    const now = this.model.regions.find((each) => each.id === id);
    if (now?.rect !== oldRect || now.look !== old)
      throw new Error('The region has changed meanwhile, and nothing was taken.');
    const fields = [...REFERENCES, ...(look?.role ? [] : ['tolerance'])];
    const kept = Object.fromEntries(Object.entries(old ?? {}).filter(([key]) => fields.includes(key)));
    this.model.change(id, { look: look && { ...look, ...kept }, anywhere: !!look && look.color === undefined, rect });
  }

  private async capture(region: Region, kind: 'picture' | 'color'): Promise<void> {
    const rect = this.rectOf(region);
    const taken = await call(kind, { ...this.live.needWindow(), rect: ordered(rect) });
    this.setLook(region, typeof taken === 'string' ? { png: taken } : { color: taken }, rect);
  }

  private useElement(region: Region, { role, name, rect }: ListedElement): void {
    this.setLook(region, name ? { role, name } : { role }, rect);
  }

  /** Takes the element under the region's middle, and lists the others. */
  private async offerElements(region: Region): Promise<void> {
    const [place] = this.finder.placesOf(region);
    const elements = await call('elements', this.live.needWindow());
    const middle = place && { x: (place.left + place.right) / 2, y: (place.top + place.bottom) / 2 };
    const [under] = elements
      .filter(({ rect }) => middle && holds(rect, middle))
      .sort((a, b) => areaOf(a.rect) - areaOf(b.rect));
    if (region.id === this.model.selectedId) {
      const list = byId<HTMLSelectElement>('elements');
      this.elements = elements;
      list.replaceChildren(...elements.map(({ role, name }, i) => new Option(labelOf({ role, name }), String(i))));
      Object.assign(list, { hidden: false, selectedIndex: elements.indexOf(under!) });
    }
    if (!under)
      throw new Error("No element lies under the region's middle. Move it, or choose from the list of elements.");
    this.useElement(region, under);
  }

  private show(): void {
    const { selected: region, map } = this.model;
    byId('inspector').hidden = !region;
    byId('help').hidden = !!region;
    if (this.shownId !== this.model.selectedId) {
      byId('elements').hidden = true;
      say('outcome', (region && this.waiting.get(region.id)) ?? '');
    }
    this.shownId = this.model.selectedId;
    if (!region) return;
    const [{ look }, kind, isWaiting] = [region, kindOf(region), this.waiting.has(region.id)];
    this.showFound();
    for (const each of KINDS) byId(`by-${each}`).ariaPressed = String(each === kind);
    byId('looks').disabled = !map.takesLooks || isWaiting;
    byId('try').disabled = byId('copy').disabled = isWaiting;
    byId('anywhere-row').hidden = kind === 'rect' || kind === 'color';
    byId('anywhere').checked = region.anywhere;
    byId('look').replaceChildren(
      look ? describe(look, !!region.rect) : map.takesLooks ? '' : 'A .tm map holds only places.',
    );
  }

  private showFound(): void {
    const region = this.model.selected;
    if (!region) return;
    const isLimited = !region.anywhere && ['picture', 'element'].includes(kindOf(region));
    const limited = isLimited ? 'It is searched for only within its edges.' : '';
    say('place', this.finder.lacksPlace(region) ? NEEDS_PLACE : limited);
    const result = this.finder.resultOf(region);
    if (!result) return say('found', region.look && this.live.window ? 'Searching…' : '');
    const { count, rects, problem } = result;
    const absent = kindOf(region) === 'color' ? 'Not found: a part of the region has another colour.' : 'Not found';
    if (count > 1) say('found', `Found ${count} times`, 'warn');
    else if (count === 1) say('found', rects.length > 0 ? 'Found once' : 'Found once, in a popup', 'good');
    else say('found', problem || absent, 'bad');
  }
}
