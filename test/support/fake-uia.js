// A stand-in for Windows' IUIAutomation, with real vtables, for the calls that Wine does not implement. It counts its references.
import koffi from 'koffi';
import { callbackType, POINTER_BYTES } from '../../dist/src/desktop/win32/libs/index.js';
import { HRESULT, METHODS, PROPERTY, TREE_SCOPE } from '../../dist/src/desktop/win32/uia/constants.js';
import { bind } from '../witness/bind-win32.js';

const ole = bind('oleaut32.dll', [
  'intptr SysAllocString(str16)',
  'void * SafeArrayCreateVector(uint, int, uint)',
  'int SafeArrayPutElement(void *, void *, void *)',
]);
const E_INVALIDARG = 0x80070057 | 0;
const VT_I4 = 3;
const NAMES = new Map(Object.entries(PROPERTY).map(([name, id]) => [id, name]));

function writeVariant(out, name, value) {
  const write = (type, cType, content) => (koffi.encode(out, 'uint16', type), koffi.encode(out, 8, cType, content));
  if (typeof value === 'string') write(8, 'intptr', ole.SysAllocString(value));
  else if (typeof value === 'boolean') write(11, 'int16', -value);
  else if (typeof value === 'number') write(...(name.startsWith('Range') ? [5, 'double'] : [3, 'int32']), value);
  else if (value) {
    const [type, Numbers] = name === 'RuntimeId' ? [3, Int32Array] : [5, Float64Array];
    const array = ole.SafeArrayCreateVector(type, 0, value.length);
    value.forEach((each, i) => ole.SafeArrayPutElement(array, Int32Array.of(i), Numbers.of(each)));
    write(0x2000 | type, 'void *', array);
  }
}

/** `root` is a tree of properties and `children`. `nodeAt` gives the node at a screen point. */
export function createFakeAutomation(root, nodeAt) {
  const live = new Map();
  const fake = { live, timeouts: [], fetches: 0 };
  const all = (node) => [node, ...(node.children ?? []).flatMap(all)];
  const give = (out, name, state) => void koffi.encode(out, 'void *', state ? create(name, state) : null);
  const giveElement = (out, node, request) => give(out, 'IUIAutomationElement', node && { node, request });

  const giveCondition = (out, test) => give(out, 'IUnknown', { test });
  const testsOf = (...conditions) => conditions.map((condition) => live.get(condition).test);
  /** The children in a request's view: those of an element that its filter leaves out move up. */
  const childrenOf = ({ children = [] }, request) =>
    children.flatMap((child) => (request.filter(child) ? child : childrenOf(child, request)));
  const isControl = (node) => node.IsControlElement !== false;

  const behaviour = {
    get_ControlViewCondition: (_self, out) => giveCondition(out, isControl),
    CreatePropertyCondition: (_self, id, { type, value }, out) =>
      type === VT_I4 ? giveCondition(out, (node) => (node[NAMES.get(id)] ?? 0) === value) : E_INVALIDARG,
    CreateAndCondition(_self, a, b, out) {
      const tests = testsOf(a, b);
      giveCondition(out, (node) => tests.every((test) => test(node)));
    },
    CreateOrCondition(_self, a, b, out) {
      const tests = testsOf(a, b);
      giveCondition(out, (node) => tests.some((test) => test(node)));
    },
    CreateNotCondition(_self, condition, out) {
      const [test] = testsOf(condition);
      giveCondition(out, (node) => !test(node));
    },
    put_TreeFilter: (self, condition) => void ([self.filter] = testsOf(condition)),
    QueryInterface: (_self, _id, out) => give(out, 'IUIAutomation2', {}),
    ElementFromHandle: (_self, _hwnd, out) => giveElement(out, root),
    ElementFromPoint: (_self, at, out) => giveElement(out, nodeAt(at)),
    get_ControlViewWalker: (_self, out) => give(out, 'IUIAutomationTreeWalker', {}),
    CreateCacheRequest: (_self, out) => give(out, 'IUIAutomationCacheRequest', { ids: [], filter: isControl }),
    put_ConnectionTimeout: (_self, ms) => void fake.timeouts.push(ms),
    put_TransactionTimeout: (_self, ms) => void fake.timeouts.push(ms),
    AddProperty: ({ ids }, id) => void ids.push(id),
    put_TreeScope: (self, scope) => void (self.scope = scope),
    BuildUpdatedCache({ node }, request, out) {
      fake.fetches++;
      return all(root).includes(node)
        ? giveElement(out, node, live.get(request))
        : HRESULT.UIA_E_ELEMENTNOTAVAILABLE | 0;
    },
    GetCachedPropertyValueEx: ({ node, request }, id, _ignoresDefault, out) =>
      request?.ids.includes(id) ? writeVariant(out, NAMES.get(id), node[NAMES.get(id)]) : E_INVALIDARG,
    GetCachedChildren({ node, request }, out) {
      if (request.scope !== TREE_SCOPE.Subtree) return E_INVALIDARG;
      const children = childrenOf(node, request);
      give(out, 'IUIAutomationElementArray', children.length > 0 && { children, request });
    },
    get_Length: ({ children }, out) => void koffi.encode(out, 'int32', children.length),
    GetElement: ({ children, request }, i, out) => giveElement(out, children[i], request),
    GetParentElementBuildCache: (_self, element, request, out) =>
      giveElement(
        out,
        all(root).find(({ children }) => children?.includes(live.get(element).node)),
        live.get(request),
      ),
  };

  const release = koffi.register(
    (self) => (live.delete(self) ? koffi.free(self) : live.set(Symbol('twice'), {}), 0),
    callbackType('i:p'),
  );
  const tables = Object.fromEntries(
    Object.entries({ ...METHODS, IUnknown: {} }).map(([name, methods]) => {
      const table = koffi.alloc('void *', 64);
      for (const [method, [slot, parameters]] of Object.entries(methods)) {
        const run = (self, ...args) =>
          behaviour[method] ? (behaviour[method](live.get(self), ...args) ?? 0) : HRESULT.E_NOTIMPL | 0;
        koffi.encode(table, slot * POINTER_BYTES, 'void *', koffi.register(run, callbackType(`i:p${parameters}`)));
      }
      koffi.encode(table, METHODS.IUIAutomation.Release[0] * POINTER_BYTES, 'void *', release);
      return [name, table];
    }),
  );

  function create(name, state) {
    const object = koffi.alloc('void *', 1);
    koffi.encode(object, 'void *', tables[name]);
    live.set(object, state);
    return object;
  }

  return Object.assign(fake, { automation: create('IUIAutomation', {}) });
}
