// A UI Automation client, which only reads. Its calls block for as long as a provider does.
import type { Hwnd, Point } from '../../../contract.js';
import { call, ComError, get, getVariant, guidOf, release, using, type ComObject } from './com.js';
import { GUIDS, HRESULT, PROPERTY, TREE_SCOPE } from './constants.js';
import { createConditionWithout } from './conditions.js';
import type { Properties, Request, Snapshot, SubtreeRequest } from './protocol.js';

const MAX_DEPTH = 256;
/** The elements of this many windows are kept, so that one of them can be read again without a search. */
const KEPT_WINDOWS = 8;
/** Windows takes no shorter timeout. */
const LEAST_TIMEOUT_MS = 50;
const WITHOUT_DEFAULTS = 1;

/** A window's elements by their keys. */
type Kept = Map<string, { readonly element: ComObject; readonly parent: string | null }>;

/** The key, and then those of the element's ancestors. Empty for an element that is not kept. */
function pathTo(key: string | null, kept: Kept | undefined): string[] {
  const own = key === null ? undefined : kept?.get(key);
  return own ? [key!, ...pathTo(own.parent, kept)] : [];
}

/** Null where `work` fails with one of these results. */
function unless<T>(results: readonly number[] | 'any failure', work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof ComError && (results === 'any failure' || results.includes(error.result))) return null;
    throw error;
  }
}

const unlessMissing = <T>(work: () => T): T | null => unless([HRESULT.E_NOTIMPL], work);

/** The caller releases each. */
function elementsOf(array: ComObject): ComObject[] {
  const length = new Int32Array(1);
  call(array, 'get_Length', length);
  return Array.from({ length: length[0]! }, (_, i) => get(array, 'GetElement', i)!);
}

function readCached(element: ComObject): Properties {
  // A property that is not in the cache is an invalid argument.
  const read = (id: number): unknown =>
    unless('any failure', () => getVariant(element, 'GetCachedPropertyValueEx', id, WITHOUT_DEFAULTS)) ?? undefined;
  const all: Properties = Object.fromEntries(Object.entries(PROPERTY).map(([name, id]) => [name, read(id)]));
  return all.IsPassword ? { ...all, ValueValue: undefined } : all;
}

/** `chain` runs from the outermost element inwards. */
const nest = (chain: readonly Omit<Snapshot, 'children'>[]): Snapshot | null =>
  chain.reduceRight<Snapshot | null>((inner, outer) => ({ ...outer, children: inner ? [inner] : [] }), null);

export class Client {
  private readonly kept: Map<Hwnd, Kept> = new Map();

  /** `onProgress` is called whenever a provider has answered. It may throw, to end the reading. */
  constructor(
    private readonly automation: ComObject,
    private readonly onProgress: () => void,
  ) {}

  answer(request: Request): Snapshot | null {
    this.setTimeouts(request.limitMs);
    if (request.type === 'point') return this.readPoint(request.at);
    const { hwnd, withValues } = request;
    // A search that loses an element on its way fails, since it could have missed the others.
    if (request.type === 'subtree') return this.readSubtree(request);
    return unless([HRESULT.UIA_E_ELEMENTNOTAVAILABLE], () => this.readLineage(hwnd, request.key, withValues));
  }

  close(): void {
    for (const hwnd of [...this.kept.keys()]) this.forget(hwnd);
  }

  private setTimeouts(limitMs: number): void {
    const ms = Math.max(LEAST_TIMEOUT_MS, Math.ceil(limitMs));
    unless('any failure', () =>
      using(get(this.automation, 'QueryInterface', guidOf(GUIDS.IID_IUIAutomation2)), (newer) => {
        call(newer, 'put_ConnectionTimeout', ms);
        call(newer, 'put_TransactionTimeout', ms);
      }),
    );
  }

  /** A request keeps its default filter, the control view, so the provider leaves out what is only layout. */
  private withRequest<T>(scope: number, withValues: boolean, work: (request: ComObject) => T): T | null {
    return using(get(this.automation, 'CreateCacheRequest'), (request) => {
      if (scope !== TREE_SCOPE.Element) call(request, 'put_TreeScope', scope);
      for (const id of Object.values(PROPERTY))
        if (withValues || id !== PROPERTY.ValueValue) unless('any failure', () => call(request, 'AddProperty', id));
      return work(request);
    });
  }

  private forget(hwnd: Hwnd): void {
    for (const { element } of this.kept.get(hwnd)?.values() ?? []) release(element);
    this.kept.delete(hwnd);
  }

  /** Tells whether the system has taken the filter. */
  private filter(request: ComObject, without: readonly number[]): boolean {
    const put = (condition: ComObject): boolean => (call(request, 'put_TreeFilter', condition), true);
    return without.length > 0 && !!unlessMissing(() => using(createConditionWithout(this.automation, without), put));
  }

  private readSubtree(request: SubtreeRequest): Snapshot | null {
    const { hwnd } = request;
    const kept: Kept = new Map();
    try {
      return this.collectSubtree(request, kept);
    } finally {
      // The old elements go last, so that the connection to the provider stays open.
      this.forget(hwnd);
      if (this.kept.size >= KEPT_WINDOWS) this.forget([...this.kept.keys()][0]!);
      this.kept.set(hwnd, kept);
    }
  }

  private collectSubtree({ hwnd, withValues, without = [], around }: SubtreeRequest, kept: Kept): Snapshot | null {
    const path = around === undefined ? [] : pathTo(around, this.kept.get(hwnd));
    const isWanted = (key: string): boolean =>
      path.length === 0 || path.includes(key) || pathTo(key, kept).includes(around!);
    /** Takes over the elements. All are kept before any child is asked for, which can fail. */
    const collect = (
      elements: ComObject[],
      parent: string | null,
      childrenOf: (element: ComObject) => ComObject[] | null,
      depth: number = 0,
    ): Snapshot[] =>
      elements
        .flatMap((element, i) => {
          const properties = readCached(element);
          const key = properties.RuntimeId?.join('.') || `${parent ?? hwnd}/${i}`;
          if (kept.has(key)) return (release(element), []);
          kept.set(key, { element, parent });
          return { element, own: { ...properties, key } };
        })
        .map(({ element, own }) => {
          const children = depth < MAX_DEPTH && isWanted(own.key) ? childrenOf(element) : null;
          return { ...own, children: collect(children ?? [], own.key, childrenOf, depth + 1) };
        });

    return using(get(this.automation, 'ElementFromHandle', hwnd), (root) => {
      this.onProgress();
      let isFiltered = false;
      const whole = unlessMissing(() =>
        this.withRequest(TREE_SCOPE.Subtree, withValues, (request) => {
          isFiltered = this.filter(request, without);
          return get(root, 'BuildUpdatedCache', request);
        }),
      );
      const cachedChildrenOf = (element: ComObject): ComObject[] | null =>
        using(get(element, 'GetCachedChildren'), elementsOf);
      if (whole) return { ...collect([whole], null, cachedChildrenOf)[0]!, isFiltered: isFiltered || path.length > 0 };
      const walker = using(get(this.automation, 'CreateTrueCondition'), (anything) =>
        get(this.automation, 'CreateTreeWalker', anything),
      );
      return using(walker, () =>
        this.withRequest(TREE_SCOPE.Element, withValues, (request) => {
          const top = get(root, 'BuildUpdatedCache', request)!;
          const [snapshot] = collect([top], null, (element) => this.walkChildren(walker!, element, request));
          return { ...snapshot!, isFiltered: path.length > 0 };
        }),
      );
    });
  }

  /** The caller releases each. */
  private walkChildren(walker: ComObject, parent: ComObject, request: ComObject): ComObject[] {
    const children: ComObject[] = [];
    try {
      for (let child = get(walker, 'GetFirstChildElementBuildCache', parent, request); child;) {
        children.push(child);
        this.onProgress();
        child = get(walker, 'GetNextSiblingElementBuildCache', child, request);
      }
      return children;
    } catch (error) {
      children.forEach(release);
      throw error;
    }
  }

  private readLineage(hwnd: Hwnd, key: string, withValues: boolean): Snapshot | null {
    if (!this.kept.get(hwnd)?.has(key)) this.readSubtree({ type: 'subtree', hwnd, withValues: false });
    const kept = this.kept.get(hwnd)!;
    const chain: Omit<Snapshot, 'children'>[] = [];
    for (const own of pathTo(key, kept)) {
      const { element } = kept.get(own)!;
      const properties = this.withRequest(TREE_SCOPE.Element, withValues && own === key, (request) =>
        using(get(element, 'BuildUpdatedCache', request), readCached),
      );
      if (!properties) return null;
      chain.unshift({ ...properties, key: own });
      this.onProgress();
    }
    return nest(chain);
  }

  private readPoint(at: Point): Snapshot | null {
    return using(get(this.automation, 'ElementFromPoint', at), (found) =>
      using(get(this.automation, 'get_ControlViewWalker'), (walker) =>
        this.withRequest(TREE_SCOPE.Element, false, (request) => {
          const chain: Omit<Snapshot, 'children'>[] = [];
          for (let element = get(found, 'BuildUpdatedCache', request); element;) {
            element = using(element, (own) => {
              const properties = readCached(own);
              chain.unshift({ ...properties, key: properties.RuntimeId?.join('.') ?? '' });
              this.onProgress();
              return chain.length < MAX_DEPTH ? get(walker, 'GetParentElementBuildCache', own, request) : null;
            });
          }
          return nest(chain);
        }),
      ),
    );
  }
}
