// Native and X windows as one set, as the compositor tells of them.
import type { Hwnd } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { centreOf, pixel, sameSize, sizeOf, topLeft } from '../../../geometry.js';
import type { AtspiElements } from '../../atspi/elements.js';
import type { Frame } from '../../frame.js';
import { isStopped, processName } from '../../linux/processes.js';
import { formatHwnd, type WindowsPort } from '../../ports/index.js';
import { isNative } from '../handles.js';
import type { Readers } from '../readers.js';
import type { Ask, Requests, Surface } from './protocol.js';
import { rectOfBox, type Stack } from './stack.js';

interface WindowParts {
  readonly ask: Ask<Requests>;
  readonly stack: Stack;
  readonly readers: Readers;
  readonly elements: () => AtspiElements;
}

function frameOf({ client, scale }: Surface): Frame {
  const size = { width: pixel(client.width / scale), height: pixel(client.height / scale) };
  return { origin: topLeft(rectOfBox(client)), ...size, scale, mirrored: false };
}

export function createCompositorWindows({ ask, stack, readers, elements }: WindowParts): WindowsPort {
  const tooltips = new Set<Hwnd>();
  const tell: Ask<Requests> = (type, request) => (stack.forget(), ask(type, request));

  /** Wayland has one kind of popup for menus and tooltips. A tooltip takes no input, or accessibility calls it one. */
  function isTooltip(surface: Surface): boolean {
    const { hwnd, kind, pid, client } = surface;
    if (kind !== 'popup' || !isNative(hwnd) || tooltips.has(hwnd)) return kind === 'tooltip' || tooltips.has(hwnd);
    const beneath = stack.find(stack.hitAt(centreOf(rectOfBox(client))));
    const order = stack.scene.surfaces.map((each) => each.hwnd);
    const letsInputThrough = !!beneath && order.indexOf(beneath.hwnd) > order.indexOf(hwnd) && !surface.isMoving;
    const isCalledOne = (): boolean =>
      pid !== null &&
      elements()
        .tooltipSizesOf(pid)
        .some((size) => sameSize(size, frameOf(surface)));
    return letsInputThrough || (isCalledOne() && !!tooltips.add(hwnd));
  }

  /** An X menu can have no owner. */
  function popupsOf(root: Surface): Surface[] {
    const isOwned = (each: Surface): boolean =>
      each.parent === null
        ? each.kind === 'popup' && each.pid === root.pid && root.kind !== 'popup'
        : stack.ownersOf(each).some(({ hwnd }) => hwnd === root.hwnd);
    return stack.scene.surfaces
      .filter((each) => each.state === 'shown' && isOwned(each))
      .filter((each) => !isTooltip(each));
  }

  /** Not every toolkit tells every compositor that a dialog is modal. */
  const isModal = ({ kind, isModal: told, pid, title }: Surface): boolean =>
    kind === 'window' &&
    (told ||
      (pid !== null &&
        elements()
          .dialogsOf(pid)
          .some(({ hasTitle, saysModal }) => saysModal && hasTitle(title))));

  const isEnabled = (hwnd: Hwnd): boolean => !popupsOf(stack.get(hwnd)).some(isModal);

  return {
    isEnabled,
    list: () =>
      stack.scene.surfaces.flatMap(({ hwnd, kind, state }) =>
        ['window', 'splash'].includes(kind) && state !== 'hidden' ? hwnd : [],
      ),
    children: (hwnd) => (stack.get(hwnd), []),
    popups: (root) => popupsOf(stack.get(root)).map(({ hwnd }) => hwnd),
    exists: (hwnd) => stack.find(hwnd) !== undefined,
    ownerOf: (hwnd) => (isNative(hwnd) ? null : stack.get(hwnd).pid),
    root: (hwnd) => stack.get(hwnd).hwnd,
    state: (hwnd) => stack.get(hwnd).state,
    frame: (hwnd) => frameOf(stack.get(hwnd)),
    surfaceOf(hwnd) {
      const { origin, width, height } = frameOf({ ...stack.get(hwnd), client: stack.get(hwnd).buffer });
      return { ...origin, width, height };
    },
    isMenu: (root) => stack.get(root).kind === 'popup',
    isSplash: (root) => stack.get(root).kind === 'splash',
    dismissTip: () => false,
    whyFixed: () => null,
    foreground: () => stack.scene.focus,

    info(hwnd) {
      const surface = stack.get(hwnd);
      const { title, className, pid, frame, state } = surface;
      const { width, height } = frameOf(surface);
      const place = { bounds: rectOfBox(frame), clientSize: { width, height } };
      const seen = { minimized: state === 'minimized', visible: state === 'shown', enabled: isEnabled(hwnd) };
      return { hwnd, title, className, pid, processName: processName(pid), ...place, ...seen };
    },

    coverAt(hwnd, point) {
      const hit = stack.hitAt(point, hwnd);
      return hit === stack.get(hwnd).hwnd ? null : (hit ?? stack.partNamed('the desktop').hwnd);
    },

    activate(root) {
      if (stack.get(root).kind === 'popup') return false;
      tell('activate', { hwnd: root });
      return stack.scene.keyboardHolder === null;
    },

    catchUp(root) {
      const surface = stack.find(root);
      if (!isStopped(surface?.pid ?? null)) readers.waitFor(surface);
      stack.forget();
    },

    /** With a fractional scale, a frame has fractions of a pixel. They are kept, so that the client area changes by whole ones. */
    setBounds(hwnd, bounds) {
      const [{ frame: old }, frame] = [stack.get(hwnd), { ...topLeft(bounds), ...sizeOf(bounds) }];
      for (const key of ['x', 'y', 'width', 'height'] as const) frame[key] += old[key] - pixel(old[key]);
      tell('setFrame', { hwnd, frame });
    },

    close: (root) => void tell('close', { hwnd: stack.get(root).hwnd }),

    kill(root) {
      const { pid } = stack.get(root);
      // An X program can be on another machine, and name any process. In a container, the compositor's ids are not ours.
      if (isNative(root) && stack.sharesPids && pid !== null) return void process.kill(pid, 'SIGKILL');
      throw new MousewrightError(
        'UNSUPPORTED',
        `The process of window ${formatHwnd(root)} is not known for sure. Use close.`,
      );
    },
  };
}
