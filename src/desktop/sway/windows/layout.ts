import type { Hwnd, Point, Rect } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { heightOf, sizeOf, topLeft, widthOf } from '../../../geometry.js';
import type { Frame } from '../../frame.js';
import { isStopped, processName } from '../../linux/processes.js';
import { formatHwnd, unlessGone, windowGone, type WindowState, type WindowsPort } from '../../ports/index.js';
import type { Pointer } from '../input/pointer.js';
import type { Readers } from '../../wayland/readers.js';
import { isNative, type Tree, type View } from '../tree.js';
import type { Dialog } from './dialogs.js';

interface LayoutParts {
  readonly tree: Tree;
  readonly readers: Readers;
  readonly pointer: Pointer;
  readonly dialogs: (view: View) => Dialog[];
  readonly modalAmong: (popups: readonly Hwnd[]) => Hwnd | undefined;
  /** XWayland's own view, which knows children, menus and dialogs, but neither workspaces nor native windows. */
  readonly x: WindowsPort | undefined;
}

const frameOf = (rect: Rect): Frame => ({ origin: topLeft(rect), ...sizeOf(rect), scale: 1, mirrored: false });

/** Native and X windows as one set, in logical pixels. */
export function createLayout({ tree, readers, pointer, dialogs, modalAmong, x }: LayoutParts): WindowsPort {
  /** XWayland's view, if it is the one that knows the window. */
  const xFor = (hwnd: Hwnd): WindowsPort | undefined => (isNative(hwnd) ? undefined : x);

  function viewOf(hwnd: Hwnd): View {
    const view = tree.view(hwnd);
    if (view) return view;
    throw windowGone(hwnd);
  }

  const root = (hwnd: Hwnd): Hwnd => xFor(hwnd)?.root(hwnd) ?? viewOf(hwnd).hwnd;
  const isEnabled = (hwnd: Hwnd): boolean =>
    xFor(hwnd)
      ? x!.isEnabled(hwnd) && modalAmong(x!.popups(root(hwnd))) === undefined
      : !dialogs(viewOf(hwnd)).some(({ modal }) => modal);
  const command = ({ id }: View, text: string): void => tree.command(`[con_id=${id}] ${text}`);

  function state(hwnd: Hwnd): WindowState {
    const view = tree.view(root(hwnd));
    if (view?.hwnd === hwnd || (view && view.state !== 'shown')) return view.state;
    const own = xFor(hwnd)!.state(hwnd);
    // sway lists a window only after its first frame. Before that, or once X has unmapped it, the window is on no screen.
    return own === 'shown' && (view || xFor(hwnd)!.bypassesManager!(root(hwnd))) ? own : 'hidden';
  }

  function frame(hwnd: Hwnd): Frame {
    const inX = xFor(hwnd);
    const view = inX ? tree.view(root(hwnd)) : viewOf(hwnd);
    if (!inX) return frameOf(view!.client);
    const own = inX.frame(hwnd);
    if (!view) return own;
    // XWayland learns of a move after sway has made it.
    const top = view.hwnd === hwnd ? own : inX.frame(view.hwnd);
    const { left, top: upper } = view.client;
    return { ...own, origin: { x: left + own.origin.x - top.origin.x, y: upper + own.origin.y - top.origin.y } };
  }

  function coverAt(hwnd: Hwnd, point: Point, input?: 'press' | 'drop'): Hwnd | null {
    const top = root(hwnd);
    const [view, front] = [tree.view(top), tree.viewAt(point)];
    if (view && front && front !== view) return front.hwnd;
    // XWayland hands a press to the window that is on top in its own order.
    return xFor(hwnd)?.coverAt(hwnd, point, input) ?? null;
  }

  function activate(top: Hwnd): boolean {
    const view = tree.view(top);
    if (!view) return xFor(top)?.activate(top) ?? (viewOf(top), false);
    const { views } = tree.scene;
    const last = views.find(({ focused }) => focused);
    const warps = view.state !== 'shown' || last?.output !== view.output;
    const mayHaveMenu =
      !!last && last !== view && isNative(last.hwnd) && !pointer.reaches('under overlays', pointer.position());
    const before = warps ? pointer.position() : null;
    for (const other of views)
      if (other.fullscreen && other !== view && other.output === view.output && other.state === 'shown')
        command(other, 'fullscreen disable');
    // A native menu keeps the keyboard from the window that gets the focus. sway closes it then, so a second time works.
    for (const each of mayHaveMenu ? [view, last, view] : [view]) command(each, 'focus');
    // sway takes the pointer along to another output.
    if (before) pointer.place(before);
    xFor(top)?.catchUp(top);
    return true;
  }

  return {
    root,
    state,
    frame,
    coverAt,
    activate,
    isEnabled,
    list: () => tree.scene.views.map(({ hwnd }) => hwnd),
    children: (hwnd) => xFor(hwnd)?.children(hwnd) ?? (viewOf(hwnd), []),
    popups: (top) =>
      xFor(top)
        ?.popups(top)
        .filter((each) => unlessGone(() => state(each)) === 'shown') ?? dialogs(viewOf(top)).map(({ hwnd }) => hwnd),
    exists: (hwnd) => xFor(hwnd)?.exists(hwnd) ?? tree.view(hwnd) !== undefined,
    isMenu: (top) => xFor(top)?.isMenu(top) ?? false,
    ownerOf: (hwnd) => xFor(hwnd)?.ownerOf?.(hwnd) ?? null,
    dismissTip: (cover, top) => (!isNative(top) && xFor(cover)?.dismissTip(cover, top)) ?? false,
    foreground: () => tree.scene.views.find(({ focused }) => focused)?.hwnd ?? null,

    info(hwnd) {
      const now = state(hwnd);
      const seen = { minimized: now === 'minimized', visible: now === 'shown' };
      const inX = xFor(hwnd)?.info(hwnd);
      if (inX) return { ...inX, ...seen, bounds: tree.view(hwnd)?.bounds ?? inX.bounds };
      const { title, className, pid, bounds, client } = viewOf(hwnd);
      const clientSize = sizeOf(client);
      return {
        hwnd,
        title,
        className,
        pid,
        processName: processName(pid),
        bounds,
        clientSize,
        ...seen,
        enabled: isEnabled(hwnd),
      };
    },

    catchUp(top) {
      const view = tree.view(top);
      if (!isStopped(view?.pid ?? null)) readers.waitFor(view);
      xFor(top)?.catchUp(top);
      tree.forget();
    },

    whyFixed: (hwnd) => (tree.view(hwnd)?.floating === false ? 'is tiled by sway. Let it float' : null),

    setBounds(hwnd, bounds) {
      const view = tree.view(hwnd);
      if (!view) return xFor(hwnd)?.setBounds(hwnd, bounds);
      if (view.fullscreen) command(view, 'fullscreen disable');
      if (!view.floating) return;
      const size = `${widthOf(bounds)} px ${heightOf(bounds)} px`;
      command(view, `resize set ${size}, move absolute position ${bounds.left} px ${bounds.top} px`);
      // The tree has the new size at once, and the program's own only after it has drawn.
      tree.waitForLayout();
    },

    close: (top) => (xFor(top) ? xFor(top)!.close(top) : command(viewOf(top), 'kill')),

    kill(top) {
      if (xFor(top)) return xFor(top)!.kill(top);
      const { pid } = viewOf(top);
      if (isNative(top) && pid !== null && tree.sharesPids) return void process.kill(pid, 'SIGKILL');
      throw new MousewrightError(
        'UNSUPPORTED',
        `The process of window ${formatHwnd(top)} is not known here. Use close.`,
      );
    },
  };
}
