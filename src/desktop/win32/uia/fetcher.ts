// The calls that bring elements and their properties from a provider.
import type { Hwnd, Point } from '../../../contract.js';
import { release, unless, unlessMissing, using, type ComObject } from './automation.js';
import { createConditionWithout } from './conditions.js';
import { CONTROL_TYPE, GUIDS, PATTERN, PROPERTY, TREE_SCOPE } from './constants.js';
import type { Needs, Properties } from './protocol.js';

const MAX_DEPTH = 256;
const WITHOUT_DEFAULTS = 1;
/** Going through a large cache takes long too, so progress is told after this many elements. */
const ELEMENTS_PER_PROGRESS = 200;

type PropertyName = keyof typeof PROPERTY;

/** Only the adapters of particular frameworks go by these. */
const FRAMEWORK_PROPERTIES: readonly PropertyName[] = [
  'FrameworkId',
  'ClassName',
  'IsTextPatternAvailable',
  'GridItemRow',
  'GridItemColumn',
  'AriaRole',
  'AriaProperties',
  'HeadingLevel',
  'IsDialog',
];

export interface Fetched {
  readonly element: ComObject;
  readonly properties: Properties;
  children: Fetched[];
}

export interface Environment {
  /** Is called whenever a provider has answered. It may throw, to end the reading. */
  onProgress(): void;
  /** Whether one window is a descendant of another. */
  holds(outer: Hwnd, inner: Hwnd): boolean;
}

interface CacheRequest {
  readonly object: ComObject;
  readonly names: readonly PropertyName[];
}

function isRowOutOfView({ ControlType: type, IsOffscreen }: Properties, parent?: Properties): boolean {
  const isInTable = parent?.ControlType === CONTROL_TYPE.DataGrid || parent?.ControlType === CONTROL_TYPE.Table;
  return !!IsOffscreen && (isInTable || type === CONTROL_TYPE.DataItem);
}

/** The fetches of one answer. Its elements are released at `close`, unless they have been taken. */
export class Fetcher {
  /** Set once something has been left out that the window has. */
  isPartial: boolean = false;
  /** How many elements have come. */
  count: number = 0;
  private readonly owned: Set<ComObject> = new Set();

  /** `hwnd` has the provider. A system with no cache for subtrees asks for each property singly, so `isFrugal` asks for fewer. */
  constructor(
    private readonly automation: ComObject,
    private readonly environment: Environment,
    private readonly hwnd: Hwnd,
    private readonly needs: Needs,
    public isFrugal: boolean,
  ) {}

  /** Hands an element over to the caller. */
  take(element: ComObject): ComObject {
    this.owned.delete(element);
    return element;
  }

  close(): void {
    this.owned.forEach(release);
    this.owned.clear();
  }

  /** The element as it is now, without its children. */
  fetchOne(element: ComObject): Fetched {
    return this.withRequest(TREE_SCOPE.Element, (request) => this.update(element, request));
  }

  /** The element and its descendants, in one call during which the provider is silent. */
  fetchAtOnce(root: ComObject): Fetched {
    return this.withRequest(TREE_SCOPE.Subtree, (request) => {
      // A request's default filter is the control view, so the provider leaves out what is only layout.
      if (this.needs.without?.length)
        unlessMissing(() => using(this.createFilter(), (filter) => request.object.call('put_TreeFilter', filter)));
      const childrenOf = (parent: ComObject): Fetched[] =>
        this.elementsOf(parent.getObject('GetCachedChildren')).map((child) => this.readCached(child, request));
      return this.descend(this.update(root, request), childrenOf, MAX_DEPTH, false);
    });
  }

  /** The same with a call for each element, and down to `levels` below it. */
  fetchInSteps(root: ComObject, levels: number = MAX_DEPTH): Fetched {
    const condition = this.isFrugal ? this.automation.getObject('CreateTrueCondition') : this.createFilter();
    const walker = using(condition, (own) => this.automation.getObject('CreateTreeWalker', own));
    return using(walker, (own) =>
      this.withRequest(TREE_SCOPE.Element, (request) => {
        const childrenOf = (parent: ComObject): Fetched[] => this.walkChildren(own, parent, request);
        return this.descend(this.update(root, request), childrenOf, levels, !!this.needs.inViewOnly);
      }),
    )!;
  }

  /** The element at a screen point, and then its ancestors. */
  fetchAt(at: Point): Fetched[] {
    const chain: Fetched[] = [];
    using(this.automation.getObject('ElementFromPoint', at), (found) =>
      using(this.automation.getObject('get_ControlViewWalker'), (walker) =>
        this.withRequest(TREE_SCOPE.Element, (request) => {
          let element = found.getObject('BuildUpdatedCache', request.object);
          while (element && chain.push(this.readCached(element, request)) < MAX_DEPTH) {
            this.environment.onProgress();
            element = walker.getObject('GetParentElementBuildCache', element, request.object);
          }
        }),
      ),
    );
    return chain;
  }

  private createFilter(): ComObject {
    const { without = [] } = this.needs;
    const condition = createConditionWithout(this.automation, without);
    this.isPartial ||= without.length > 0;
    return condition;
  }

  private withRequest<T>(scope: number, work: (request: CacheRequest) => T): T {
    const isNeeded = (name: PropertyName): boolean =>
      name === 'ValueValue' ? this.needs.values !== 'none' : !(this.isFrugal && FRAMEWORK_PROPERTIES.includes(name));
    return using(this.automation.getObject('CreateCacheRequest'), (object) => {
      if (scope !== TREE_SCOPE.Element) object.call('put_TreeScope', scope);
      // An older system does not know the newer properties.
      const isAdded = (name: PropertyName): boolean =>
        unless('any failure', () => object.call('AddProperty', PROPERTY[name])) !== null;
      return work({ object, names: (Object.keys(PROPERTY) as PropertyName[]).filter(isNeeded).filter(isAdded) });
    })!;
  }

  private update(element: ComObject, request: CacheRequest): Fetched {
    const fetched = this.readCached(element.getObject('BuildUpdatedCache', request.object)!, request);
    this.environment.onProgress();
    return fetched;
  }

  private descend(
    root: Fetched,
    childrenOf: (parent: ComObject) => Fetched[],
    levels: number,
    skipsRows: boolean,
  ): Fetched {
    const visit = (own: Fetched, parent: Fetched | null, depth: number): void => {
      const isSkipped = skipsRows && !!parent && isRowOutOfView(own.properties, parent.properties);
      this.isPartial ||= isSkipped;
      if (isSkipped || depth >= levels) return;
      own.children = childrenOf(own.element).filter(({ properties }) => !this.isOtherWindow(properties));
      for (const child of own.children) visit(child, own, depth + 1);
    };
    visit(root, null, 0);
    return root;
  }

  /** The system lists a window's popups among its children. Those are read as windows of their own. */
  private isOtherWindow({ NativeWindowHandle: handle = 0 }: Properties): boolean {
    return handle !== 0 && handle >>> 0 !== this.hwnd && !this.environment.holds(this.hwnd, handle >>> 0);
  }

  private walkChildren(walker: ComObject, parent: ComObject, request: CacheRequest): Fetched[] {
    const children: Fetched[] = [];
    for (let child = walker.getObject('GetFirstChildElementBuildCache', parent, request.object); child;) {
      children.push(this.readCached(child, request));
      this.environment.onProgress();
      child = walker.getObject('GetNextSiblingElementBuildCache', child, request.object);
    }
    return children;
  }

  /** Releases the array. */
  private elementsOf(array: ComObject | null): ComObject[] {
    const read = (own: ComObject): ComObject[] =>
      Array.from({ length: own.getInteger('get_Length') }, (_, i) => {
        const element = own.getObject('GetElement', i)!;
        this.owned.add(element);
        return element;
      });
    return using(array, read) ?? [];
  }

  private readCached(element: ComObject, { names }: CacheRequest): Fetched {
    this.owned.add(element);
    if (++this.count % ELEMENTS_PER_PROGRESS === 0) this.environment.onProgress();
    const told: Record<string, unknown> = {};
    for (const name of names) {
      const value = unless('any failure', () =>
        element.getVariant('GetCachedPropertyValueEx', PROPERTY[name], WITHOUT_DEFAULTS),
      );
      if (value !== null && value !== undefined) told[name] = value;
    }
    if (told.IsPassword) delete told.ValueValue;
    if (this.needs.values === 'all' && told.ControlType === CONTROL_TYPE.ComboBox && told.ValueValue === undefined)
      told.Selection = unless('any failure', () => this.readSelection(element)) ?? undefined;
    return { element, properties: told, children: [] };
  }

  /** The chosen item of a closed list may be virtualised. It then tells its name, and fails at any other question. */
  private readSelection(element: ComObject): string[] | null {
    const guid = GUIDS.IID_IUIAutomationSelectionPattern;
    return using(element.getObject('GetCurrentPatternAs', PATTERN.Selection, { guid }), (pattern) =>
      using(this.automation.getObject('CreateCacheRequest'), (request) => {
        request.call('AddProperty', PROPERTY.Name);
        const nameOf = (item: ComObject): unknown => item.getVariant('GetCachedPropertyValueEx', PROPERTY.Name, 0);
        return this.elementsOf(pattern.getObject('GetCurrentSelection')).map((item) =>
          String(using(item.getObject('BuildUpdatedCache', request), nameOf) ?? ''),
        );
      }),
    );
  }
}
