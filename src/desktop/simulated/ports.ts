import type { Hwnd, Point, Rect } from '../../contract.js';
import { clamp, heightOf, rectAt, widthOf } from '../../geometry.js';
import type { Clock } from '../clock.js';
import { toClient, toScreen } from '../frame.js';
import { cropPixels } from '../pixels.js';
import { inputBlocked, type Desktop, type LockName, type ScreenPort, type WindowsPort } from '../ports/index.js';
import { MODIFIER_CODES } from '../virtual-keys.js';
import { DOUBLE_CLICK, PERSONS, type Devices } from './devices.js';
import { createSimulatedElements } from './elements.js';
import type { Pane, Scene } from './scene.js';
import type { SimulatedDesktop } from './types.js';

type Faults = SimulatedDesktop['faults'];

const handles = (panes: readonly Pane[]): Hwnd[] => panes.map((pane) => pane.hwnd);

function createWindows(scene: Scene, faults: Faults): WindowsPort {
  return {
    list: () => handles(scene.childrenOf(null)),
    children(hwnd) {
      const parent = scene.get(hwnd);
      return handles(scene.panes.filter((pane) => pane !== parent && scene.lineage(pane).includes(parent))).reverse();
    },
    popups: (root) => handles(scene.popupsOf(scene.get(root))),
    isEnabled: () => true,
    isMenu: () => false,
    dismissTip: () => false,
    whyFixed: () => null,
    exists: (hwnd) => scene.find(hwnd) !== undefined,
    info(hwnd) {
      const pane = scene.get(hwnd);
      const { title, className, pid, processName, width, height, minimized } = pane;
      const clientSize = { width, height };
      const state = { minimized, visible: !scene.rootOf(pane).minimized, enabled: true };
      return { hwnd, title, className, pid, processName, bounds: scene.bounds(pane), clientSize, ...state };
    },
    frame: (hwnd) => scene.frame(scene.get(hwnd)),
    root: (hwnd) => scene.rootOf(scene.get(hwnd)).hwnd,
    state: (hwnd) => (scene.get(hwnd).minimized ? 'minimized' : 'shown'),
    coverAt(hwnd, point) {
      const hit = scene.at(point);
      return hit && scene.lineage(hit).includes(scene.get(hwnd)) ? null : (hit?.hwnd ?? 0);
    },
    foreground: () => scene.foreground?.hwnd ?? null,
    activate(root) {
      scene[faults.focusRefused ? 'raise' : 'focus'](scene.get(root));
      return !faults.focusRefused;
    },
    catchUp() {},
    setBounds(hwnd, bounds) {
      const pane = scene.get(hwnd);
      const now = scene.bounds(pane);
      pane.x += bounds.left - now.left;
      pane.y += bounds.top - now.top;
      pane.width = Math.round(widthOf(bounds) / pane.scale);
      pane.height = Math.round(heightOf(bounds) / pane.scale);
    },
    close: (root) => scene.close(scene.get(root)),
    kill(root) {
      const { pid } = scene.get(root);
      for (const pane of scene.panes.filter((other) => other.pid === pid)) scene.close(pane);
    },
  };
}

function createScreen(scene: Scene, devices: Devices): ScreenPort {
  function colorIn(pane: Pane, { x, y }: Point): number {
    return pane.painting.pixels(pane)[y * pane.width + clamp(x, 0, pane.width - 1)]!;
  }

  /** The colour at a screen point, of the innermost window in `parent`. */
  function colorAt(point: Point, parent: Pane | null): number {
    const pane = scene.at(point, parent);
    return pane ? colorIn(pane, toClient(scene.frame(pane), point)) : 0;
  }

  function shoot(pane: Pane | null, rect: Rect): Uint8Array {
    if (pane && scene.childrenOf(pane).length === 0) {
      const all = new Uint8Array(pane.painting.pixels(pane).buffer);
      const part = cropPixels(all, rectAt({ x: 0, y: 0 }, pane), rect);
      return part === all ? all.slice() : part;
    }
    const colors = new Uint32Array(widthOf(rect) * heightOf(rect)).map((_, i) => {
      const point = { x: rect.left + (i % widthOf(rect)), y: rect.top + Math.floor(i / widthOf(rect)) };
      const onScreen = pane ? toScreen(scene.frame(pane), point) : point;
      return pane && scene.at(onScreen, pane) === pane ? colorIn(pane, point) : colorAt(onScreen, pane);
    });
    return new Uint8Array(colors.buffer);
  }

  return {
    monitors: () => devices.monitors.map((rect, i) => ({ rect, primary: i === 0, scale: 1 })),
    monitorRects: () => [...devices.monitors],
    cursor: () => devices.cursor,
    capture: (hwnd, rect) => ({ pixels: shoot(hwnd === null ? null : scene.get(hwnd), rect), obscured: [] }),
  };
}

/** The ports of a simulated desktop, which all its hosts share. */
export function createPorts(scene: Scene, devices: Devices, clock: Clock, faults: Faults): Desktop {
  const locks = new Set<LockName>();
  let copied = '';
  return {
    name: 'simulated',
    address: null,
    clock,
    windows: createWindows(scene, faults),
    screen: createScreen(scene, devices),
    elements: createSimulatedElements(scene),
    clipboard: { read: () => copied, write: (text) => void (copied = text) },
    input: {
      prepare: (events) => events.length,
      atomically: (step) => step(),
      send(events) {
        if (faults.inputBlocked) return 0;
        for (const event of events) devices.input(event, true);
        return events.length;
      },
      othersModifiers: (ours) => MODIFIER_CODES.filter((code) => devices.keys.has(code) && !ours.includes(code)),
      confirm: () => null,
      finish() {},
      isKeyDown: (code) => devices.keys.has(code),
      isButtonDown: (button) => devices.buttons.has(button),
      buttonsSwapped: () => false,
      doubleClick: () => ({ ...DOUBLE_CLICK }),
      refusal: () =>
        faults.inputBlocked ? inputBlocked('the simulated desktop has faults.inputBlocked set. Clear it') : null,
    },
    lock: {
      tryAcquire: (name) => !locks.has(name) && Boolean(locks.add(name)),
      release: (name) => void locks.delete(name),
    },
    background: {
      post(hwnd, event) {
        devices.post(scene.get(hwnd), event);
        return true;
      },
      postMessage(hwnd, message, wParam, lParam) {
        devices.record(scene.get(hwnd), { type: 'message', message, wParam, lParam });
        return true;
      },
    },
    notes: [],
    listener: {
      canBlock: true,
      devices: () =>
        Object.entries(PERSONS).map(([kind, device]) => ({ ...device, kind: kind as keyof typeof PERSONS })),
      watch(handler) {
        devices.watchers.add(handler);
        return { pump() {}, stop: () => void devices.watchers.delete(handler) };
      },
    },
    close() {},
  };
}
