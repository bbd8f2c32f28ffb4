// Shows a recording of `record.js` on a simulated desktop, where the product's own client and adapters read it.
import { createSimulatedDesktop } from 'mousewright/testing';
import { portsOf } from '../../dist/src/desktop/simulated/index.js';
import { contains, sizeOf, union } from '../../dist/src/geometry.js';
import { rectOf } from '../../dist/src/desktop/win32/uia/item.js';
import { installElements } from './model/elements.js';

/** What a recording keeps of the elements that its window had. */
export const readElements = (tree) =>
  tree
    .find({ wanted: () => true, withValues: true })
    .map(({ role, name, id, value, bounds }) => JSON.parse(JSON.stringify({ role, name, id, value, bounds })));

/** Gives the desktop, the window, and its elements as they are read now. */
export function replay({ windows }) {
  const desktop = createSimulatedDesktop({ monitors: [union(windows.map(({ area }) => area))] });
  const shown = new Map();
  // The popups are recorded front first.
  for (const own of [windows[0], ...windows.slice(1).reverse()]) {
    const place = { x: own.area.left, y: own.area.top, ...sizeOf(own.area) };
    shown.set(own.hwnd, desktop.addWindow({ ...place, owner: shown.get(windows[0].hwnd) }).hwnd);
  }
  const handleOf = (recorded) => shown.get(recorded) ?? recorded;
  const windowOf = (hwnd) => windows.find((each) => handleOf(each.hwnd) === hwnd);

  function nodeOf(snapshot, parent) {
    const node = { ...snapshot, parent, NativeWindowHandle: handleOf(snapshot.NativeWindowHandle >>> 0) };
    node.selection = snapshot.Selection?.map((Name) => ({ Name, isVirtual: true }));
    node.children = snapshot.children.map((child) => nodeOf(child, node));
    return node;
  }
  const providers = new Map(
    windows
      .flatMap((each) => each.providers)
      .map(({ hwnd, area, root }) => [handleOf(hwnd), { area, root: nodeOf(root, null) }]),
  );
  const all = (node) => [node, ...node.children.flatMap(all)];
  const holds = (node, at) => rectOf(node) && contains(rectOf(node), at);

  installElements(desktop, {
    controls: new Map(
      windows.flatMap(({ controls }) => Object.entries(controls)).map(([hwnd, own]) => [Number(hwnd), own]),
    ),
    providersIn: (top) => windowOf(top).providers.map(({ hwnd }) => handleOf(hwnd)),
    isMenu: (hwnd) => !!windowOf(hwnd)?.isMenu,
    hasMenuBar: (hwnd) => windowOf(hwnd)?.hasMenuBar,
    areaOf: (hwnd) => providers.get(hwnd).area,
    rootOf: (hwnd) => providers.get(hwnd)?.root,
    childrenOf: ({ children }) => children,
    parentOf: ({ parent }) => parent,
    propertiesOf: (node) => node,
    isAlive: () => true,
    // No hit test is recorded, so the last element at a point stands in.
    nodeAt: (at) => [...providers.values()].flatMap(({ root }) => all(root)).findLast((node) => holds(node, at)),
  });
  const hwnd = handleOf(windows[0].hwnd);
  return { desktop, hwnd, elements: readElements(portsOf(desktop).elements.treeOf(hwnd, Infinity)) };
}
