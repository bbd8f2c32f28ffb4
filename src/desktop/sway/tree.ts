import { createHash } from 'node:crypto';
import type { Hwnd, Point, Rect, Size } from '../../contract.js';
import { contains, formatRect, rectAt } from '../../geometry.js';
import { systemClock, waitFor } from '../clock.js';
import type { Ledger } from '../linux/ledger.js';
import type { WindowState } from '../ports/index.js';
import { FIRST_NATIVE, isNative } from '../wayland/handles.js';
import type { Ipc } from './ipc.js';
import { layOut, type Output, type Placement } from '../wayland/outputs.js';

type Box = Point & Size;

interface TreeNode {
  readonly id: number;
  readonly name: string | null;
  readonly rect: Box;
  readonly deco_rect: Box;
  readonly window_rect: Box;
  readonly focused: boolean;
  readonly fullscreen_mode: number;
  readonly window: number | null;
  readonly nodes: readonly TreeNode[];
  readonly floating_nodes: readonly TreeNode[];
  readonly shell?: string;
  readonly pid?: number;
  readonly app_id?: string | null;
  readonly window_properties?: { readonly class?: string };
  readonly visible?: boolean;
  readonly scale?: number;
  readonly transform?: string;
  readonly current_mode?: Size;
  readonly current_workspace?: string;
}

/** A window that sway manages. Its rects are logical. */
export interface View {
  readonly hwnd: Hwnd;
  readonly id: number;
  readonly title: string;
  readonly className: string;
  readonly pid: number | null;
  readonly client: Rect;
  readonly bounds: Rect;
  readonly state: WindowState;
  readonly output: string;
  readonly focused: boolean;
  readonly floating: boolean;
  readonly fullscreen: boolean;
}

export interface Scene {
  readonly outputs: readonly Output[];
  /** Front first. */
  readonly views: readonly View[];
}

export { isNative };

const SCRATCHPAD = '__i3';
/** sway sends the whole tree for each question, and one step of an action asks many. */
const FRESH_MS = 1;
/** sway tells of a new layout at once, but goes by the old one until its windows have redrawn, or for this long. */
const TRANSACTION_MS = 220;

const rectOf = (box: Box): Rect => rectAt(box, box);

function placementOf({ name, rect, scale = 1, transform = '', current_mode: mode = rect }: TreeNode): Placement {
  const size = /90|270/.test(transform) ? { width: mode.height, height: mode.width } : mode;
  // sway keeps the scale in a float.
  return { name: name!, scale: Number(scale.toFixed(5)), logical: rectOf(rect), size };
}

function viewsIn(node: TreeNode, place: Pick<View, 'state' | 'output' | 'floating' | 'fullscreen'>): View[] {
  const { id, rect, window_rect: inner } = node;
  const fullscreen = place.fullscreen || node.fullscreen_mode !== 0;
  if (!node.shell) return node.nodes.flatMap((child) => viewsIn(child, { ...place, fullscreen }));
  const view = {
    ...place,
    id,
    fullscreen,
    hwnd: node.window ?? FIRST_NATIVE + id,
    title: node.name ?? '',
    className: node.app_id ?? node.window_properties?.class ?? '',
    pid: node.pid || null,
    client: rectAt({ x: rect.x + inner.x, y: rect.y + inner.y }, inner),
    bounds: { ...rectOf(rect), top: rect.y - node.deco_rect.height },
    // A window that is not shown on its own workspace is a tab, or lies behind a full screen. Focusing the window shows it.
    state: node.visible ? 'shown' : place.state,
    focused: node.focused,
  } as const;
  return [view];
}

function readScene(root: TreeNode): Scene {
  const views = root.nodes.flatMap((output) =>
    output.nodes.flatMap((workspace) => {
      const away = output.name !== SCRATCHPAD && workspace.name !== output.current_workspace;
      const place = {
        state: away ? 'on another workspace' : 'minimized',
        output: output.name!,
        fullscreen: false,
      } as const;
      return [
        ...workspace.nodes.flatMap((node) => viewsIn(node, { ...place, floating: false })),
        ...workspace.floating_nodes.flatMap((node) => viewsIn(node, { ...place, floating: true })),
      ];
    }),
  );
  const rank = ({ state, fullscreen, floating }: View): number =>
    state !== 'shown' ? 3 : fullscreen ? 0 : floating ? 1 : 2;
  return {
    // The ids give the order in which sway found the outputs. The tree's own order differs between versions.
    outputs: layOut(
      root.nodes
        .filter(({ name }) => name !== SCRATCHPAD)
        .sort((a, b) => a.id - b.id)
        .map(placementOf),
    ),
    views: views.reverse().sort((a, b) => rank(a) - rank(b)),
  };
}

/** sway's windows and outputs. */
export class Tree {
  private last: { scene: Scene; atMs: number } | null = null;
  private holding: boolean = false;

  constructor(
    private readonly ipc: Ipc,
    private readonly ledger: Ledger,
  ) {}

  get scene(): Scene {
    if (!this.last || (!this.holding && systemClock.now() - this.last.atMs > FRESH_MS))
      this.last = { scene: readScene(this.ipc.ask('tree')), atMs: systemClock.now() };
    return this.last.scene;
  }

  /** Whether sway's process ids are ours, which they are not inside a container. */
  get sharesPids(): boolean {
    return this.ipc.isLocal;
  }

  view(hwnd: Hwnd): View | undefined {
    return this.scene.views.find((view) => view.hwnd === hwnd);
  }

  /** The window that a logical point lies in, with its frame. */
  viewAt(point: Point): View | undefined {
    return this.scene.views.find(({ state, bounds }) => state === 'shown' && contains(bounds, point));
  }

  /** Reads the tree anew when it is next wanted. */
  forget(): void {
    this.last = null;
  }

  /** Runs `step` on one new reading, made when it first asks. */
  afresh<T>(step: () => T): T {
    [this.last, this.holding] = [null, true];
    try {
      return step();
    } finally {
      this.holding = false;
    }
  }

  /** A command holds numbers and words of ours, and never a user's text. */
  command(text: string): void {
    this.forget();
    this.ipc.ask('command', text);
  }

  /** A floating window can lie between two pixels, as when sway has centred it, and the tree leaves the fraction out. */
  snapToPixel(hwnd: Hwnd): void {
    const view = this.view(hwnd);
    if (view?.floating && !view.fullscreen && view.state === 'shown')
      this.command(`[con_id=${view.id}] move absolute position ${view.bounds.left} px ${view.bounds.top} px`);
  }

  /** Waits until the windows lie where the tree says. */
  waitForLayout(): void {
    const places = this.scene.views.map(({ id, client, state }) => `${id} ${formatRect(client)} ${state}`);
    const ageMs = this.ledger.ageOfLayout(createHash('sha1').update(places.sort().join()).digest().readInt32LE());
    if (ageMs >= TRANSACTION_MS) return;
    waitFor(systemClock, TRANSACTION_MS - ageMs, () => false);
    this.forget();
  }
}
