// The modelled IUIAutomation behind real vtables, for the calls that Wine does not implement.
import koffi from 'koffi';
import { callbackType, POINTER_BYTES } from '../../dist/src/desktop/win32/libs/index.js';
import { SystemObject } from '../../dist/src/desktop/win32/uia/com.js';
import { METHODS, PROPERTY } from '../../dist/src/desktop/win32/uia/constants.js';
import { createAutomation } from '../uia/model/automation.js';
import { bind } from '../witness/bind-win32.js';

const ole = bind('oleaut32.dll', [
  'intptr SysAllocString(str16)',
  'void * SafeArrayCreateVector(uint, int, uint)',
  'int SafeArrayPutElement(void *, void *, void *)',
]);
const VT_I4 = 3;
const NAMES = new Map(Object.entries(PROPERTY).map(([name, id]) => [id, name]));
const RELEASE = METHODS.IUIAutomation.Release;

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
  const all = (node) => [node, ...(node.children ?? []).flatMap(all)];
  const model = createAutomation({
    nodeAt,
    rootOf: () => root,
    childrenOf: ({ children = [] }) => children,
    parentOf: (node) => all(root).find(({ children }) => children?.includes(node)),
    propertiesOf: (node) => node,
    isAlive: (node) => all(root).includes(node),
  });
  const objects = new Map();

  function pointerTo(object) {
    if (!object) return null;
    const pointer = koffi.alloc('void *', 1);
    koffi.encode(pointer, 'void *', tables[object.kind]);
    objects.set(pointer, object);
    return pointer;
  }

  function decode(argument) {
    if (argument?.type !== undefined) return { variant: argument.type === VT_I4 ? argument.value : NaN };
    return objects.get(argument) ?? argument;
  }

  /** The last argument of a method that gives something receives that. */
  function run(method, self, args) {
    const result = objects.get(self).call(method, ...args.map(decode));
    const out = args.at(-1);
    if (method === 'Release') (objects.delete(self), koffi.free(self));
    else if (method === 'GetCachedPropertyValueEx') writeVariant(out, NAMES.get(args[0]), result);
    else if (method === 'get_Length') koffi.encode(out, 'int32', result);
    else if (result !== undefined) koffi.encode(out, 'void *', pointerTo(result));
  }

  function createTable(methods) {
    const table = koffi.alloc('void *', 64);
    for (const [method, [slot, parameters]] of Object.entries({ ...methods, Release: RELEASE })) {
      function callback(self, ...args) {
        try {
          return (run(method, self, args), 0);
        } catch (error) {
          if (error.result === undefined) throw error;
          return error.result | 0;
        }
      }
      koffi.encode(table, slot * POINTER_BYTES, 'void *', koffi.register(callback, callbackType(`i:p${parameters}`)));
    }
    return table;
  }

  const kinds = Object.entries({ ...METHODS, IUnknown: {} });
  const tables = Object.fromEntries(kinds.map(([kind, methods]) => [kind, createTable(methods)]));
  return Object.assign(model, { automation: new SystemObject(pointerTo(model.automation)) });
}
