// IUIAutomation over a modelled tree, with cache requests, conditions, walkers and timeouts. It counts its references.
import { ComError } from '../../../dist/src/desktop/win32/uia/automation.js';
import { HRESULT, PATTERN, PROPERTY, TREE_SCOPE } from '../../../dist/src/desktop/win32/uia/constants.js';

const E_INVALIDARG = 0x80070057;
const NAMES = new Map(Object.entries(PROPERTY).map(([name, id]) => [id, name]));
const isControl = (node) => node.IsControlElement !== false;

function fail(result) {
  throw new ComError('The modelled call', result);
}

/**
 * `tree` has `rootOf(hwnd)`, `childrenOf(node)`, `parentOf(node)`, `propertiesOf(node)`, `isAlive(node)` and `nodeAt(point)`.
 * With `spend(ms)`, each element that a call brings takes `tree.elementMs`.
 */
export function createAutomation(tree) {
  const model = { live: new Set(), timeouts: [], fetches: 0 };
  let timeoutMs = Infinity;

  function create(kind, methods, state) {
    function run(method, ...args) {
      if (!model.live.has(object)) throw new Error(`${method} was called on a released ${kind}`);
      if (method === 'Release') return void model.live.delete(object);
      return Object.hasOwn(methods, method) ? methods[method](...args) : fail(HRESULT.E_NOTIMPL);
    }
    const object = { kind, state, call: run, getObject: run, getInteger: run, getVariant: run };
    model.live.add(object);
    return object;
  }

  function takeTimeFor(count) {
    const ms = count * (tree.elementMs ?? 0);
    tree.spend?.(Math.min(ms, timeoutMs));
    if (ms > timeoutMs) fail(HRESULT.UIA_E_TIMEOUT);
  }

  /** The children of an element that a view leaves out move up. */
  const childrenIn = (view, node) =>
    tree.childrenOf(node).flatMap((child) => (view(child) ? [child] : childrenIn(view, child)));
  const sizeIn = (view, node) => childrenIn(view, node).reduce((sum, child) => sum + sizeIn(view, child), 1);
  function parentIn(view, node) {
    const parent = tree.parentOf(node);
    return !parent || view(parent) ? parent : parentIn(view, parent);
  }

  const condition = (test) => create('IUnknown', {}, { test });
  const array = (make, nodes) =>
    create('IUIAutomationElementArray', { get_Length: () => nodes.length, GetElement: (i) => make(nodes[i]) });

  /** `later` are the siblings that follow it in a walk. */
  function element(node, request, later) {
    if (!node) return null;
    const cached = request && tree.propertiesOf(node);
    const methods = {
      BuildUpdatedCache({ state: wanted }) {
        model.fetches++;
        // A virtualised item tells its name, and nothing else.
        const isAnswered = node.isVirtual ? wanted.ids.size === 1 : tree.isAlive(node);
        if (!isAnswered) fail(HRESULT.UIA_E_ELEMENTNOTAVAILABLE);
        takeTimeFor(wanted.scope === TREE_SCOPE.Subtree ? sizeIn(wanted.view, node) : 1);
        return element(node, wanted);
      },
      GetCachedPropertyValueEx: (id) => (request?.ids.has(id) ? cached[NAMES.get(id)] : fail(E_INVALIDARG)),
      GetCachedChildren() {
        if (request?.scope !== TREE_SCOPE.Subtree) fail(E_INVALIDARG);
        const children = childrenIn(request.view, node);
        return children.length > 0 ? array((child) => element(child, request), children) : null;
      },
      GetCurrentPatternAs: (id) =>
        id === PATTERN.Selection && node.selection
          ? create('IUIAutomationSelectionPattern', { GetCurrentSelection: () => array(element, node.selection) })
          : null,
    };
    return create('IUIAutomationElement', methods, { node, later });
  }

  function walker(view) {
    const step = (nodes, index, request) => (takeTimeFor(1), element(nodes[index], request.state, { nodes, index }));
    return create('IUIAutomationTreeWalker', {
      GetParentElementBuildCache: ({ state }, request) => step([parentIn(view, state.node)], 0, request),
      GetFirstChildElementBuildCache: ({ state }, request) => step(childrenIn(view, state.node), 0, request),
      GetNextSiblingElementBuildCache: ({ state: { later } }, request) => step(later.nodes, later.index + 1, request),
    });
  }

  function cacheRequest() {
    const state = { ids: new Set(), scope: TREE_SCOPE.Element, view: isControl };
    const methods = {
      AddProperty: (id) => void state.ids.add(id),
      put_TreeScope: (scope) => void (state.scope = scope),
      put_TreeFilter: (filter) => void (state.view = filter.state.test),
    };
    return create('IUIAutomationCacheRequest', methods, state);
  }

  const automation = create('IUIAutomation', {
    QueryInterface: () =>
      create('IUIAutomation2', {
        put_ConnectionTimeout() {},
        put_TransactionTimeout: (ms) => void model.timeouts.push((timeoutMs = ms)),
      }),
    ElementFromHandle: (hwnd) => element(tree.rootOf(hwnd)) ?? fail(HRESULT.UIA_E_ELEMENTNOTAVAILABLE),
    ElementFromPoint: (at) => element(tree.nodeAt(at)),
    CreateCacheRequest: cacheRequest,
    CreateTreeWalker: ({ state }) => walker(state.test),
    get_ControlViewWalker: () => walker(isControl),
    get_ControlViewCondition: () => condition(isControl),
    CreatePropertyCondition: (id, { variant }) => condition((node) => (node[NAMES.get(id)] ?? 0) === variant),
    CreateAndCondition: ({ state: a }, { state: b }) => condition((node) => a.test(node) && b.test(node)),
    CreateOrCondition: ({ state: a }, { state: b }) => condition((node) => a.test(node) || b.test(node)),
    CreateNotCondition: ({ state }) => condition((node) => !state.test(node)),
  });
  return Object.assign(model, { automation });
}
