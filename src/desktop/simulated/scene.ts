import type { Hwnd, Point, Rect } from '../../contract.js';
import { contains, rectAt } from '../../geometry.js';
import { clientArea, toClient, type Frame } from '../frame.js';
import { windowGone } from '../ports/index.js';
import type { Painting } from './painting.js';
import type { SimulatedEvent, SimulatedWindowOptions } from './types.js';

export interface Pane extends Required<Omit<SimulatedWindowOptions, 'parent' | 'owner' | 'onEvent'>> {
  readonly hwnd: Hwnd;
  readonly parent: Pane | null;
  readonly owner: Pane | null;
  readonly painting: Painting;
  minimized: boolean;
  text: string;
  onEvent?: (event: SimulatedEvent) => void;
}

/** The simulated windows, their order and the focus. */
export class Scene {
  /** Front first. */
  panes: Pane[] = [];
  foreground: Pane | null = null;

  find(hwnd: Hwnd): Pane | undefined {
    return this.panes.find((pane) => pane.hwnd === hwnd);
  }

  get(hwnd: Hwnd): Pane {
    const pane = this.find(hwnd);
    if (!pane) throw windowGone(hwnd);
    return pane;
  }

  /** The pane, its parent, and so on up. */
  lineage(pane: Pane): Pane[] {
    return pane.parent ? [pane, ...this.lineage(pane.parent)] : [pane];
  }

  rootOf(pane: Pane): Pane {
    return this.lineage(pane).at(-1)!;
  }

  /** Front first. */
  popupsOf(owner: Pane): Pane[] {
    const isOwned = (pane: Pane): boolean => pane.owner === owner || (pane.owner !== null && isOwned(pane.owner));
    return this.childrenOf(null).filter((pane) => isOwned(pane) && !pane.minimized);
  }

  childrenOf(parent: Pane | null): Pane[] {
    const children = this.panes.filter((pane) => pane.parent === parent);
    return children.sort((a, b) => Number(b.topmost) - Number(a.topmost));
  }

  bounds(pane: Pane): Rect {
    const { left, top } = pane.parent ? this.bounds(pane.parent) : { left: 0, top: 0 };
    const size = { width: Math.round(pane.width * pane.scale), height: Math.round(pane.height * pane.scale) };
    return rectAt({ x: left + pane.x, y: top + pane.y }, size);
  }

  frame(pane: Pane): Frame {
    const { left, top, right } = this.bounds(pane);
    const { width, height, scale, mirrored } = pane;
    return { origin: { x: mirrored ? right + 1 : left, y: top }, width, height, scale, mirrored };
  }

  /** The innermost pane at a screen point. */
  at(point: Point, parent: Pane | null = null): Pane | null {
    const hit = this.childrenOf(parent).find(
      (pane) => !pane.minimized && contains(clientArea(this.frame(pane)), toClient(this.frame(pane), point)),
    );
    return hit ? this.at(point, hit) : parent;
  }

  raise(pane: Pane): void {
    pane.minimized = false;
    this.panes = [pane, ...this.panes.filter((other) => other !== pane)];
  }

  focus(pane: Pane): void {
    this.foreground = this.rootOf(pane);
    const popups = this.popupsOf(this.foreground).reverse();
    for (const each of [this.foreground, ...popups]) this.raise(each);
  }

  minimize(pane: Pane): void {
    this.rootOf(pane).minimized = true;
    this.passFocusOn();
  }

  close(pane: Pane): void {
    this.panes = this.panes.filter((other) => !this.lineage(other).includes(pane));
    this.passFocusOn();
  }

  private passFocusOn(): void {
    if (this.foreground && this.panes.includes(this.foreground) && !this.foreground.minimized) return;
    this.foreground = this.childrenOf(null).find((pane) => !pane.minimized) ?? null;
  }
}
