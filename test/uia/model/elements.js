// Puts the product's own client, adapters and tree on a simulated desktop, where they read a modelled tree.
import { portsOf } from '../../../dist/src/desktop/simulated/index.js';
import { clientArea, rectToScreen } from '../../../dist/src/desktop/frame.js';
import { silent, tooSlow, TREE_GRACE_MS } from '../../../dist/src/desktop/ports/index.js';
import { Client } from '../../../dist/src/desktop/win32/uia/client.js';
import { HRESULT } from '../../../dist/src/desktop/win32/uia/constants.js';
import { UiaTree } from '../../../dist/src/desktop/win32/uia/tree.js';
import { createAutomation } from './automation.js';

const NO_CLASSIC_CONTROLS = { find: () => [] };

/** Beyond what `createAutomation` needs, `tree` has `providersIn(top)`, `isMenu(hwnd)` and `controls`, the classic controls by their handles. */
export function installElements(desktop, tree) {
  const ports = portsOf(desktop);
  const { clock, windows } = ports;
  const model = createAutomation(Object.assign(tree, { spend: (ms) => clock.sleepUntil(clock.now() + ms) }));
  const controlOf = (hwnd) => ({ key: String(hwnd), parent: null, ...tree.controls.get(hwnd) });
  windows.isMenu = (hwnd) => tree.isMenu(hwnd);
  const native = {
    clock,
    windows: { ...windows, isEnabled: () => true, exists: (hwnd) => tree.controls.has(hwnd) || windows.exists(hwnd) },
    providersIn: (top) => tree.providersIn(top),
    isShown: (hwnd) => !!tree.rootOf(hwnd),
    hasMenuBar: (hwnd) => !!tree.hasMenuBar?.(hwnd),
    areaOf: (hwnd, top) => tree.areaOf?.(hwnd) ?? rectToScreen(windows.frame(top), clientArea(windows.frame(top))),
    holderOf: () => null,
    describeControl: controlOf,
    placeControl: (hwnd) => ({ states: {}, ...controlOf(hwnd) }),
    coversOver: () => [],
  };
  let onProgress;
  const client = new Client(model.automation, {
    onProgress: () => onProgress(),
    holds: (_outer, inner) => tree.controls.has(inner),
  });
  const lastReadings = {};

  ports.elements = {
    whyUnavailable: () => null,
    selectAllKeys: ['Ctrl+Home', 'Ctrl+Shift+End'],
    treeOf(hwnd, totalMs, limitMs = totalMs) {
      const endMs = clock.now() + totalMs + TREE_GRACE_MS;
      function ask(question) {
        onProgress = () => {
          if (clock.now() > endMs) throw tooSlow(totalMs);
        };
        try {
          return client.answer({ ...question, limitMs });
        } catch (error) {
          throw error.result === HRESULT.UIA_E_TIMEOUT ? silent(limitMs) : error;
        }
      }
      return new UiaTree(hwnd, { isAvailable: () => true, ask }, native, NO_CLASSIC_CONTROLS, lastReadings);
    },
  };
  return { model, client };
}
