import type { Rect, Size } from '../../contract.js';
import { checkImage } from '../../formats/pictures/image.js';
import { centreOf } from '../../geometry.js';
import {
  MAX_WAIT_MS,
  checkFlag,
  checkFunction,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPoint,
  checkRect,
  checkString,
  invalid,
} from '../../validate.js';
import type { Desktop } from '../ports/index.js';
import { sidesOf } from '../virtual-keys.js';
import { VirtualClock } from './clock.js';
import { Devices } from './devices.js';
import { checkElements } from './elements.js';
import { Painting } from './painting.js';
import { Scene, type Pane } from './scene.js';
import { createPorts } from './ports.js';
import type { SimulatedDesktop, SimulatedDesktopOptions, SimulatedWindow, SimulatedWindowOptions } from './types.js';

const FIRST_HWND = 0x1001;

const IDENTITY = ['title', 'className', 'pid', 'processName', 'parent', 'owner'] as const;

const portsByDesktop = new WeakMap<SimulatedDesktop, Desktop>();

/** The ports through which a host uses a simulated desktop. They are not public. */
export function portsOf(desktop: SimulatedDesktop): Desktop {
  const ports = portsByDesktop.get(desktop);
  if (!ports)
    throw invalid('desktop', desktop, 'made by createSimulatedDesktop or startHeadlessDesktop of mousewright/testing');
  return ports;
}

function checkMonitors(monitors: readonly Rect[]): Rect[] {
  if (!Array.isArray(monitors) || monitors.length === 0)
    throw invalid('monitors', monitors, 'a list of one rect or more');
  return monitors.map((rect, i) => checkRect(`monitors[${i}]`, rect));
}

function checkSize({ width, height }: Size): Size {
  return { width: checkInteger('width', width, 1, 32767), height: checkInteger('height', height, 1, 32767) };
}

function createPane(scene: Scene, hwnd: number, options: SimulatedWindowOptions): Pane {
  checkOptions('The window', options, [
    ...IDENTITY,
    'x',
    'y',
    'width',
    'height',
    'scale',
    'mirrored',
    'topmost',
    'elements',
    'onEvent',
  ]);
  if (options.onEvent !== undefined) checkFunction('onEvent', options.onEvent);
  const parent = options.parent === undefined ? null : scene.get(options.parent);
  const owner = options.owner === undefined ? null : scene.rootOf(scene.get(options.owner));
  const inset = parent ? 0 : 100;
  return {
    hwnd,
    parent,
    owner,
    title: checkString('title', options.title ?? ''),
    className: checkString('className', options.className ?? 'Simulated'),
    processName: checkString('processName', options.processName ?? (parent ?? owner)?.processName ?? 'simulated'),
    // Above every real process id, so that none is mistaken for this process's own.
    pid: checkInteger('pid', options.pid ?? (parent ?? owner)?.pid ?? 0x10000000 + hwnd, 1, 0xffffffff),
    ...checkPoint('The window', { x: options.x ?? inset, y: options.y ?? inset }),
    ...checkSize({ width: options.width ?? 400, height: options.height ?? 300 }),
    scale: checkNumber('scale', options.scale ?? parent?.scale ?? 1, 0.25, 8),
    mirrored: checkFlag('mirrored', options.mirrored),
    topmost: checkFlag('topmost', options.topmost),
    elements: checkElements(options.elements ?? []),
    minimized: false,
    text: '',
    painting: new Painting(),
  };
}

function createWindow(scene: Scene, devices: Devices, pane: Pane): SimulatedWindow {
  return {
    hwnd: pane.hwnd,
    elements: pane.elements,
    get events() {
      return devices.events.filter((event) => event.hwnd === pane.hwnd);
    },
    get text() {
      return pane.text;
    },
    moveTo: (point) => void Object.assign(pane, checkPoint('point', point)),
    resize: (size) => void Object.assign(pane, checkSize(size)),
    fill: (rect, color) => pane.painting.fill(checkRect('rect', rect), checkInteger('color', color, 0, 0xffffff)),
    draw: (image, at) => pane.painting.draw(checkImage('image', image), checkPoint('at', at)),
    focus: () => scene.focus(scene.get(pane.hwnd)),
    minimize: () => scene.minimize(pane),
    close: () => scene.close(pane),
  };
}

/** A desktop in memory, for testing a bot or a plugin in milliseconds. */
export function createSimulatedDesktop(options: SimulatedDesktopOptions = {}): SimulatedDesktop {
  const {
    monitors = [{ left: 0, top: 0, right: 1919, bottom: 1079 }],
    cursor,
    logLimit = 50_000,
  } = checkOptions('options', options, ['monitors', 'cursor', 'logLimit']);
  const clock = new VirtualClock();
  const scene = new Scene();
  const devices = new Devices(scene, clock, checkNumber('logLimit', logLimit, 0, Infinity));
  devices.monitors = checkMonitors(monitors);
  devices.cursor = cursor ? checkPoint('cursor', cursor) : centreOf(devices.monitors[0]!);
  let nextHwnd = FIRST_HWND;

  const desktop: SimulatedDesktop = {
    addWindow(windowOptions = {}) {
      const pane = createPane(scene, nextHwnd++, windowOptions);
      scene[pane.parent ? 'raise' : 'focus'](pane);
      const window = createWindow(scene, devices, pane);
      const { onEvent } = windowOptions;
      if (onEvent) pane.onEvent = (event) => onEvent(event, window);
      return window;
    },
    setMonitors: (rects) => void (devices.monitors = checkMonitors(rects)),
    after(ms, callback) {
      checkFunction('callback', callback);
      clock.after(checkNumber('ms', ms, 0, MAX_WAIT_MS), callback);
    },
    advance: (ms) => clock.sleepUntil(clock.now() + checkNumber('ms', ms, 0, MAX_WAIT_MS)),
    clearEvents: () => devices.clearEvents(),
    get now() {
      return clock.now();
    },
    get events() {
      return devices.events;
    },
    get cursor() {
      return { ...devices.cursor };
    },
    get foreground() {
      return scene.foreground?.hwnd ?? null;
    },
    get buttonsDown() {
      return [...devices.buttons];
    },
    get keysDown() {
      return [...devices.keys];
    },
    person: {
      moveTo: (point) => devices.input({ type: 'move', at: checkPoint('point', point) }, false),
      buttonDown: (button) => devices.input({ type: 'button', at: devices.cursor, button, down: true }, false),
      buttonUp: (button) => devices.input({ type: 'button', at: devices.cursor, button, down: false }, false),
      keyDown: (code) => devices.input({ type: 'key', code: sidesOf(code)[0]!, down: true }, false),
      keyUp: (code) => devices.input({ type: 'key', code: sidesOf(code)[0]!, down: false }, false),
    },
    faults: { inputBlocked: false, focusRefused: false },
  };
  portsByDesktop.set(desktop, createPorts(scene, devices, clock, desktop.faults));
  return desktop;
}
