// A modelled program: a tree of nodes that have true places, take the mouse and the keys, and tell of themselves as their framework does.
// A node has UI Automation's properties under their own names, and a `box` of left, top, width and height in the main window.
import { openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import { keyName } from '../../../dist/src/desktop/key-names.js';
import { CONTROL_TYPE, PROPERTY } from '../../../dist/src/desktop/win32/uia/constants.js';
import { installElements } from './elements.js';

const ORIGIN = { x: 100, y: 100 };
const MODIFIERS = { LeftCtrl: 'Ctrl', LeftShift: 'Shift', LeftAlt: 'Alt' };
const PROPERTY_NAMES = Object.keys(PROPERTY);
export const NOTCH_PX = 60;

let count = 0;

/** Later parts win. Their getters stay getters. */
export function node(type, Name, box, ...parts) {
  const own = { RuntimeId: [42, ++count], ControlType: CONTROL_TYPE[type], Name, box };
  for (const part of parts) Object.defineProperties(own, Object.getOwnPropertyDescriptors(part));
  return own;
}

function overlap([ax, ay, aw, ah], [bx, by, bw, bh]) {
  const [x, y] = [Math.max(ax, bx), Math.max(ay, by)];
  const [width, height] = [Math.min(ax + aw, bx + bw) - x, Math.min(ay + ah, by + bh) - y];
  return width > 0 && height > 0 ? [x, y, width, height] : null;
}

export const holds = (rect, { x, y }) => !!rect && !!overlap(rect, [x, y, 1, 1]);

class Program {
  /** What the program has done, in order. */
  log = [];
  focus = null;
  controls = new Map();
  /** The open popups, with the last one in front. */
  popups = [];
  #parents = new WeakMap();
  #roots = new Map();
  #keysDown = new Set();

  /** `framework` has the FrameworkId, and `tellPlace(whole, shown, node)`, which gives the properties of a node's place. */
  constructor(desktop, framework) {
    Object.assign(this, { desktop, framework });
  }

  addWindow(root, options = {}) {
    const [x, y, width, height] = root.box;
    const place = { x: ORIGIN.x + x, y: ORIGIN.y + y, width, height };
    const onEvent = (event) => this.#receive(event);
    root.window = this.desktop.addWindow({ title: root.Name, ...place, onEvent, ...options });
    if (root.hasProvider !== false) this.#roots.set(root.window.hwnd, root);
    return root.window;
  }

  closeWindow({ window }) {
    this.#roots.delete(window.hwnd);
    window.close();
  }

  /** Shows `items` in a popup, which is a window unless `root` is null. They stay in their opener's part of the tree. */
  openPopup(box, items, { root, onClose }) {
    const popup = { box, items, root, onClose, scrollY: 0 };
    for (const item of items) item.popup = popup;
    if (root) this.addWindow(Object.assign(root, { box }), { owner: this.main.window.hwnd });
    if (root) this.main.window.focus();
    this.popups.push(popup);
    return popup;
  }

  /** Closes this popup and those that were opened after it, or all. */
  closePopups(first = this.popups[0]) {
    for (const { root, onClose } of this.popups.splice(Math.max(0, this.popups.indexOf(first))).reverse()) {
      if (root) this.closeWindow(root);
      onClose();
    }
  }

  isMenu = (hwnd) => this.popups.some(({ root }) => root?.window.hwnd === hwnd);
  providersIn = (top) => (this.#roots.has(top) ? [top] : []);
  rootOf = (hwnd) => this.#roots.get(hwnd);
  parentOf = (own) => this.#parents.get(own) ?? null;
  nodeAt = (at) => (this.framework.hitTest ?? ((_, truth) => truth()))(at, () => this.trulyAt(at), this);

  childrenOf(own) {
    const children = own.children ?? [];
    // A popup's own root lists items that its opener lists too.
    if (!own.borrowsChildren) for (const child of children) this.#parents.set(child, own);
    return children;
  }

  lineageOf(own) {
    return own ? [own, ...this.lineageOf(this.parentOf(own))] : [];
  }

  isAlive(own) {
    const parent = this.parentOf(own);
    return parent ? parent.children.includes(own) && this.isAlive(parent) : [...this.#roots.values()].includes(own);
  }

  /** The node's whole rect on the screen, the part that shows, and the popup that it lies in. */
  placeOf(own) {
    const [x, top, width, height] = own.box;
    const lineage = this.lineageOf(own);
    const { popup } = lineage.find((each) => each.popup) ?? {};
    const panes = popup
      ? [popup]
      : lineage.filter((each, i) => i > 0 && (each.scrollY !== undefined || each.window) && !own.isFixed);
    const toScreen = ([left, y, ...size]) => [ORIGIN.x + left, ORIGIN.y + y, ...size];
    const whole = toScreen([x, panes.reduce((y, pane) => y - (pane.scrollY ?? 0), top), width, height]);
    const shown = panes.reduce((rest, pane) => rest && overlap(rest, toScreen(pane.view ?? pane.box)), whole);
    return { whole, shown, popup };
  }

  propertiesOf(own) {
    const told = { FrameworkId: this.framework.id, IsEnabled: true, HasKeyboardFocus: this.focus === own };
    for (const name of PROPERTY_NAMES) if (name in own) told[name] = own[name];
    if (own.window) told.NativeWindowHandle = own.window.hwnd;
    if (!own.box) return told;
    const { whole, shown } = this.placeOf(own);
    return { ...told, ...this.framework.tellPlace(whole, shown, own) };
  }

  /** The nodes that show at a screen point, in the tree's order. */
  allAt(at) {
    const popup = this.popups.findLast(({ box }) => holds(box, { x: at.x - ORIGIN.x, y: at.y - ORIGIN.y }));
    const windows = [...this.#roots.values()].filter((root) => !this.isMenu(root.window.hwnd));
    const root = popup ? this.main : windows.findLast((each) => holds(this.placeOf(each).whole, at));
    const all = (own) => [own, ...this.childrenOf(own).flatMap(all)];
    const showsThere = ({ shown, popup: its }) => holds(shown, at) && its === popup;
    return (root ? all(root) : []).filter((own) => own.box && showsThere(this.placeOf(own)));
  }

  /** What takes a press: the node with the highest `z`, and of those the last. */
  trulyAt(at) {
    return this.allAt(at).reduce((best, own) => (!best || (own.z ?? 0) >= (best.z ?? 0) ? own : best), null);
  }

  /** Calls the nearest handler of that name, and the next one for as long as they return false. */
  #bubble(first, handler, ...args) {
    this.lineageOf(first).some((own) => own[handler] && own[handler](...args) !== false);
  }

  #receive(event) {
    const { type, screen } = event;
    if (type === 'up' && event.button === 0) {
      const own = this.trulyAt(screen);
      const isOutside = this.popups.length > 0 && !(own && this.placeOf(own).popup);
      return isOutside ? this.closePopups() : this.#bubble(own, 'onClick');
    }
    if (type === 'wheel') return this.#scroll(this.trulyAt(screen), event.notches.y);
    if (type === 'keyup') return void this.#keysDown.delete(keyName(event.code));
    // A key's own character is left to the key's handler.
    if (type === 'text')
      return void (this.#keysDown.size === 0 && this.#bubble(this.focus, 'onText', event.text, event.t));
    if (type !== 'keydown') return;
    const name = keyName(event.code);
    const held = Object.keys(MODIFIERS).flatMap((key) => (this.#keysDown.has(key) ? MODIFIERS[key] : []));
    this.#keysDown.add(name);
    if (name === 'Escape' && this.popups.length > 0) this.closePopups(this.popups.at(-1));
    else if (!MODIFIERS[name]) this.#bubble(this.focus, 'onKey', [...held, name].join('+'));
  }

  #scroll(own, notches) {
    const pane = own && (this.placeOf(own).popup ?? this.lineageOf(own).find(({ scrollY }) => scrollY !== undefined));
    if (!pane) return;
    const [, top, , height] = pane.view ?? pane.box;
    const bottom = Math.max(...(pane.items ?? pane.children).map(({ box }) => box[1] + box[3]));
    pane.scrollY = Math.max(0, Math.min(pane.scrollY + notches * NOTCH_PX, bottom - top - height));
  }
}

/** `build` gets the program, and gives the main window's root. At the end, no reference may be left. */
export async function start(t, framework, build) {
  const desktop = createSimulatedDesktop();
  const program = new Program(desktop, framework);
  const { hwnd } = program.addWindow((program.main = build(program)));
  const { model, client } = installElements(desktop, program);
  const host = await openHost({ desktop, seed: 'model' });
  t.teardown(async () => {
    // A launched program that is still there would get time to finish its work.
    program.main.window.close();
    await host.close();
    client.close();
    if (model.live.size !== 1) throw new Error(`${model.live.size - 1} reference(s) were not released`);
  });
  return { program, host, hwnd, desktop, log: program.log, locate: (query) => host.locate(hwnd, query) };
}
