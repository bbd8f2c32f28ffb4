import type { Hwnd, Point } from '../../../contract.js';
import { isRefusal, MousewrightError, type Refusal } from '../../../errors.js';
import { centreOf } from '../../../geometry.js';
import { waitFor } from '../../clock.js';
import {
  isInView,
  keepsChanging,
  testOf,
  unknownHitTest,
  unlessGone,
  type Element,
  type ElementQuery,
  type ElementTree,
  type Hit,
  type HitTest,
  type ScrollBox,
} from '../../ports/index.js';
import { adapterOf } from './adapters/index.js';
import { askUntilSettled, findOverlaps, hitOf, shownOf } from './hit-test.js';
import { lineageOf } from './item.js';
import { isOpenedByParent } from './layout.js';
import type { NativeWindows } from './native.js';
import { nodesOf, type Source, type UiaHandle, type UiaNode } from './nodes.js';
import type { ElementRequest, Needs, Question, Snapshot } from './protocol.js';
import { ROLES_WITH_CONTENT, typesWithout } from './roles.js';

/** A search inside more elements than this reads the whole window. */
const MOST_BRANCHES = 4;
/** A page's tree lags its screen by up to this long. */
const PAGE_LAG_MS = 250;
const POLL_MS = 50;
const VALUE_LEVELS: readonly Needs['values'][] = ['none', 'texts', 'all'];

/** UI Automation, within the time limits of one tree. */
export interface Providers {
  isAvailable(): boolean;
  /** Gives `'not implemented'` for a call that this system lacks. */
  ask(question: Question): Snapshot | null | 'not implemented';
}

/** The readings from which no element is left out, by their providers. */
type WholeReadings = Map<Hwnd, { readonly nodes: UiaNode[]; readonly values: Needs['values'] }>;

/** What the latest search of any tree has read. */
export interface LastReadings {
  current?: { readonly hwnd: Hwnd; readonly readings: WholeReadings };
}

const isOwn = ({ handle }: Element): boolean => 'provider' in (handle as object);
const handleOf = ({ handle }: Element): UiaHandle => handle as UiaHandle;
const withKey = (nodes: readonly UiaNode[] | undefined, key: string): UiaNode | undefined =>
  nodes?.find(({ snapshot }) => snapshot.key === key);

/** A cell can go by its value, so only a search that leaves the cells' texts out can do without values. */
function needsOf({ role, roles = role ? [role] : [], withValues, inViewOnly }: ElementQuery): Needs {
  const without = typesWithout(roles);
  return { values: withValues ? 'all' : without.length > 0 ? 'none' : 'texts', without, inViewOnly };
}

/** One window's and its popups' elements from UI Automation, together with their classic controls and menus. */
export class UiaTree implements ElementTree {
  /** This tree's own whole readings, which serve each further search. */
  private readonly readings: WholeReadings = new Map();
  /** The latest reading of each element, by its key. */
  private readonly latest: Map<string, UiaNode> = new Map();
  private reusesReadings: boolean = false;

  constructor(
    private readonly hwnd: Hwnd,
    private readonly providers: Providers,
    private readonly native: NativeWindows,
    private readonly classic: ElementTree,
    private readonly lastReadings: LastReadings,
  ) {}

  find(query: ElementQuery): Element[] {
    const classic = this.classic.find(query);
    try {
      const own = this.findInProviders(query);
      const found = [...own.values()].map(({ element }) => element).filter(testOf(query));
      return [
        ...classic.filter(({ key }) => !own.has(key)),
        ...(query.withValues ? found : found.map((element) => ({ ...element, value: undefined }))),
      ];
    } catch (error) {
      // A classic control in view wins over a provider's element, so a search for one does without a provider that fails.
      const isAnswered = query.inViewOnly && !query.withIds && classic.some(isInView);
      if (isAnswered && isRefusal(error) && ['INPUT_BLOCKED', 'TIMEOUT'].includes(error.code)) return classic;
      throw error;
    }
  }

  reuseLastReading(): void {
    const { current } = this.lastReadings;
    this.reusesReadings = true;
    if (current?.hwnd === this.hwnd)
      for (const [provider, reading] of current.readings) this.readings.set(provider, reading);
  }

  refresh(element: Element): Element | null {
    if (!isOwn(element)) return this.classic.refresh(element);
    const now = this.reread(element, 'texts')?.element;
    return now ? { ...now, value: undefined } : null;
  }

  read(element: Element): Element | null {
    return isOwn(element) ? (this.reread(element, 'all')?.element ?? null) : this.classic.read(element);
  }

  hitTest(element: Element, options: { anyPart: boolean }): HitTest {
    if (!isOwn(element)) return this.classic.hitTest(element, options);
    const { native } = this;
    const { provider, top, key } = handleOf(element);
    const node = this.nodeOf(element);
    const shown = node && shownOf(node);
    if (!shown) return unknownHitTest('it tells no place for the element');
    const regions = element.hwnd === top ? native.coversOver(provider, top, shown) : [];
    if (this.providers.ask({ type: 'point', at: centreOf(shown) }) !== 'not implemented')
      return { regions, hitAt: (at) => this.hitAt(node, at) };
    if (native.windows.frame(provider).scale !== 1)
      throw new MousewrightError(
        'UNSUPPORTED',
        'The system stretches this window, and cannot confirm where its elements are. Locate by picture.',
      );
    const nodes = this.readings.get(provider)?.nodes ?? this.readElement(element, 'surroundings', { values: 'texts' });
    const own = withKey(nodes, key);
    return own
      ? { regions: [...regions, ...findOverlaps(own, nodes)] }
      : unknownHitTest('the element has left its window');
  }

  scrollBoxes(element: Element): ScrollBox[] {
    if (!isOwn(element)) return this.classic.scrollBoxes(element);
    return lineageOf(this.nodeOf(element)).map((node) => {
      const { box, viewport } = node.place;
      const adapter = adapterOf(node);
      return {
        key: node.element.key,
        box,
        viewport,
        ...(adapter.scrolls(node) && { bars: {}, element: node.element }),
        ...(adapter.lags(node) && { isInPage: true, lagMs: PAGE_LAG_MS }),
      };
    });
  }

  /** An element of a page has to stand still for as long as its tree can lag. */
  whyStale(element: Element): Refusal | null {
    if (!isOwn(element) || !element.traits?.isInPage) return null;
    const { clock } = this.native;
    const read = (): string => {
      const { name, content, bounds } = this.refresh(element) ?? {};
      return JSON.stringify([name, content, bounds]);
    };
    const first = read();
    const pause = (): void => clock.sleepUntil(clock.now() + POLL_MS);
    return waitFor(clock, PAGE_LAG_MS, () => read() !== first, pause) ? keepsChanging(element) : null;
  }

  private hitAt(node: UiaNode, at: Point): Hit | null {
    // Another window in the way is for the check of windows to find, after the target has been raised.
    if (this.native.windows.coverAt(node.element.hwnd, at) !== null) return null;
    const ask = (): Hit => {
      const found = this.providers.ask({ type: 'point', at });
      return hitOf(node, found === 'not implemented' ? null : found);
    };
    return adapterOf(node).lags(node) ? askUntilSettled(this.native.clock, ask) : ask();
  }

  /** The listed nodes by their elements' keys. */
  private findInProviders(query: ElementQuery): Map<string, UiaNode> {
    const found = new Map<string, UiaNode>();
    for (const node of this.readFor(query).filter(({ isListed }) => isListed)) {
      // An element can be listed both in a popup and under its opener. The opener's wins, if it knows of the popup.
      const old = found.get(node.element.key);
      if (!old || old.place.hwnd !== node.place.hwnd || !lineageOf(old).some(isOpenedByParent))
        found.set(node.element.key, node);
    }
    for (const node of found.values()) this.latest.set(node.snapshot.key, node);
    return found;
  }

  /** At least the nodes that the query can want. */
  private readFor(query: ElementQuery): UiaNode[] {
    const { windows } = this.native;
    const [needs, { under = [] }] = [needsOf(query), query];
    if (under.length > 0 && under.length <= MOST_BRANCHES && under.every(isOwn))
      return under.flatMap(
        (each) => this.knownNodes(handleOf(each).provider, needs) ?? this.readElement(each, 'branch', needs),
      );
    if (!this.reusesReadings) this.lastReadings.current = { hwnd: this.hwnd, readings: this.readings };
    return [this.hwnd, ...windows.popups(windows.root(this.hwnd))].flatMap((top) => {
      const providers = unlessGone(() => this.native.providersIn(top)) ?? [];
      if (providers.length === 0 || !this.providers.isAvailable()) return [];
      return providers.flatMap(
        (provider) => this.knownNodes(provider, needs) ?? this.readWindow({ provider, top }, needs),
      );
    });
  }

  private knownNodes(provider: Hwnd, { values }: Needs): UiaNode[] | undefined {
    const known = this.readings.get(provider);
    const hasValues = !!known && VALUE_LEVELS.indexOf(known.values) >= VALUE_LEVELS.indexOf(values);
    return hasValues || this.reusesReadings ? known?.nodes : undefined;
  }

  private ask(question: Question, source: Source): UiaNode[] {
    try {
      const snapshot = this.providers.ask(question);
      if (!snapshot || snapshot === 'not implemented') return [];
      return unlessGone(() => nodesOf(snapshot, source, this.hwnd, this.native)) ?? [];
    } catch (error) {
      // A provider that has died fails in many ways.
      if (this.native.windows.exists(source.provider)) throw error;
      return [];
    }
  }

  private readWindow(source: Source, needs: Needs): UiaNode[] {
    const nodes = this.ask({ type: 'subtree', hwnd: source.provider, ...needs }, source);
    if (!nodes[0]?.snapshot.isFiltered) this.readings.set(source.provider, { nodes, values: needs.values });
    return nodes;
  }

  private readElement(element: Element, type: ElementRequest['type'], needs: Needs): UiaNode[] {
    const { provider, top, key } = handleOf(element);
    return this.native.isShown(provider) ? this.ask({ type, hwnd: provider, key, ...needs }, { provider, top }) : [];
  }

  private nodeOf(element: Element): UiaNode | null {
    return this.latest.get(handleOf(element).key) ?? this.reread(element, 'texts');
  }

  private reread(element: Element, values: Needs['values']): UiaNode | null {
    const { key } = handleOf(element);
    const type = ROLES_WITH_CONTENT.includes(element.role) ? 'branch' : 'lineage';
    const node = withKey(this.readElement(element, type, { values }), key);
    if (node) this.latest.set(key, node);
    return node ?? null;
  }
}
