import fs from 'node:fs';
import type { Hwnd } from '../../contract.js';
import { openAccessibilityBus } from '../atspi/connect.js';
import { AtspiElements } from '../atspi/elements.js';
import { systemClock } from '../clock.js';
import { createFileLocks, openShared } from '../linux/file-locks.js';
import { createLinuxProcesses } from '../linux/launching.js';
import { Ledger } from '../linux/ledger.js';
import type { Desktop, LockPort } from '../ports/index.js';
import { createDataControlClipboard } from '../wayland/clipboard.js';
import { Link } from '../wayland/link.js';
import { pixelOf, toLogical } from '../wayland/outputs.js';
import { withParts, type Keep } from '../wayland/parts.js';
import { Screencopy } from '../wayland/screencopy.js';
import { createWaylandSync } from '../wayland/sync.js';
import type { SwayAddress } from './address.js';
import { createSwayInput } from './input/input.js';
import { Pointer } from './input/pointer.js';
import { Readers } from '../wayland/readers.js';
import { createRoute } from './input/route.js';
import { Ipc } from './ipc.js';
import { listenThroughXwayland } from './listener.js';
import { createSwayScreen } from './screen.js';
import { isNative, Tree, type View } from './tree.js';
import { readVersion } from './version.js';
import { dialogsOf, findModal, type Dialog } from './windows/dialogs.js';
import { createLayout } from './windows/layout.js';
import { inPhysicalPixels } from './windows/windows.js';

const NOTES = [
  'A tooltip or other popup of a native window that holds no grab cannot be seen as a cover, and a capture of a native window includes the panels and overlays above it.',
  "A native program's modal dialogs are known only if it shows an accessibility tree. Its menus take keys and names, and no other press.",
];
const LISTENING_NOTE = 'Listening, hotkeys and the panic key hear only the input that goes to XWayland windows.';
const NO_XWAYLAND_NOTE =
  "XWayland cannot be reached, so nothing can be listened to, and an X window's children and menus are not known.";

/** Hosts on XWayland's display take the X11 desktop's lock, so both are taken. */
function both(first: LockPort, second: LockPort): LockPort {
  return {
    tryAcquire(name) {
      if (!first.tryAcquire(name)) return false;
      let taken = false;
      try {
        return (taken = second.tryAcquire(name));
      } finally {
        if (!taken) first.release(name);
      }
    },
    release: (name) => [first, second].forEach((lock) => lock.release(name)),
  };
}

/** The X11 code needs libxcb, which a session without XWayland may lack. */
const openXwayland = async (display: string): Promise<Desktop> =>
  (await import('../x11/index.js')).openX11Desktop(display, { seesNativeWindows: true });

async function assemble(address: SwayAddress, keep: Keep): Promise<Omit<Desktop, 'close'>> {
  const ipc = keep(new Ipc(address.ipcSocket));
  const link = keep(new Link(address.waylandSocket));
  const { display } = address;
  const xwayland = display ? await openXwayland(display).then(keep, () => null) : null;
  // The socket's name is new with each start of sway.
  const stem = `${address.ipcSocket}.mousewright`;
  const locks = keep(createFileLocks(stem));
  const file = openShared(stem);
  keep({ close: () => fs.closeSync(file) });

  const ledger = new Ledger(file);
  const version = readVersion(ipc);
  const tree = new Tree(ipc, ledger);
  const readers = new Readers(createRoute(link, xwayland));
  const pointer = new Pointer(link, tree, ledger, readers, version);
  const dialogs = (view: View): Dialog[] => dialogsOf(tree, elements, view);
  const modalAmong = (popups: readonly Hwnd[]): Hwnd | undefined => findModal(tree, elements, popups);
  const layout = createLayout({ tree, readers, pointer, dialogs, modalAmong, x: xwayland?.windows });
  const elements: AtspiElements = keep(new AtspiElements(layout, openAccessibilityBus, isNative));
  const parts = { link, ipc, version, tree, ledger, readers, pointer, layout, xwayland };

  return {
    name: 'sway',
    address,
    clock: systemClock,
    input: createSwayInput(parts),
    screen: createSwayScreen(parts, keep(new Screencopy(link))),
    lock: xwayland ? both(locks, xwayland.lock) : locks,
    windows: inPhysicalPixels(layout, tree),
    elements,
    clipboard: keep(createDataControlClipboard(link, address.waylandSocket)),
    sync: createWaylandSync({
      readers,
      viewOf: (root) => tree.view(root),
      sharesPids: tree.sharesPids,
      windowAt: (at) => tree.viewAt(pixelOf(toLogical(tree.scene.outputs, at)))?.hwnd ?? null,
      x: xwayland?.sync,
    }),
    processes: createLinuxProcesses({ WAYLAND_DISPLAY: address.waylandSocket, DISPLAY: display }),
    listener: xwayland ? listenThroughXwayland(xwayland.listener!, tree, ledger) : undefined,
    notes: [
      ...NOTES,
      xwayland ? LISTENING_NOTE : NO_XWAYLAND_NOTE,
      ...(version.untried ? [`${version.untried}.`] : []),
    ],
  };
}

export const openSwayDesktop = (address: SwayAddress): Promise<Desktop> => withParts((keep) => assemble(address, keep));
