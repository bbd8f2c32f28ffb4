import type { Hwnd, Size } from '../../contract.js';
import { messageOf, MousewrightError } from '../../errors.js';
import { sizeOf } from '../../geometry.js';
import { Bus, DAEMON, type Ref } from '../linux/bus.js';
import { loadLibdbus, type Libdbus } from '../linux/libdbus.js';
import { sessionBusAddress } from '../linux/session.js';
import {
  ancestorsOf,
  describeWindow,
  type Element,
  type ElementNode,
  type ElementsPort,
  type ElementTree,
  type WindowsPort,
} from '../ports/index.js';
import { askOn, KIND, REGISTRY, STATE, type Ask } from './accessible.js';
import { anchorsOf, panesOf, type Anchor, type Pane } from './anchors.js';
import { placeNodes } from './placing.js';
import { keyOf, readNodes, readTree, type TreeNode } from './tree.js';
import { anchorsOnWayland, boxesOf, checkHighlighted } from './wayland.js';

const LAUNCHER: Ref = ['org.a11y.Bus', '/org/a11y/bus'];
/** The bus and its registry start when they are first asked for. */
const START_LIMIT_MS = 5000;
const DIALOG_LIMIT_MS = 250;
const DIALOGS = [KIND.dialog, KIND.alert, KIND.fileChooser];
/** Stands for a child in a web element's text. */
const EMBEDDED = /\ufffc/g;

const TURN_ON =
  'Start GTK programs without NO_AT_BRIDGE, Qt ones with QT_LINUX_ACCESSIBILITY_ALWAYS_ON=1, and Chromium or Electron with ACCESSIBILITY_ENABLED=1 and --force-renderer-accessibility. Or locate by picture';

function askSession(dbus: Libdbus): string | null {
  const address = sessionBusAddress();
  const session = address ? Bus.open(dbus, address, START_LIMIT_MS) : null;
  try {
    return session?.call({ to: LAUNCHER, method: 'org.a11y.Bus.GetAddress' }, START_LIMIT_MS) ?? null;
  } finally {
    session?.close();
  }
}

/** The elements of Linux programs. `ownAddress` gives the accessibility bus that the desktop itself names, if it does. */
export class AtspiElements implements ElementsPort {
  private bus: Bus | null = null;

  constructor(
    private readonly windows: WindowsPort,
    private readonly ownAddress: () => string | null,
    private readonly isOnWayland: (root: Hwnd) => boolean = () => false,
  ) {}

  treeOf(hwnd: Hwnd, limitMs: number): ElementTree {
    return {
      find: (wanted) => this.find(hwnd, wanted, limitMs),
      refresh: (element) => this.refresh(hwnd, element, limitMs),
      read: (element) => this.read(element, limitMs),
      checkPointer: (element) =>
        element.inUnlistedPopup ? checkHighlighted(askOn(this.connect(), limitMs), element) : null,
    };
  }

  private find(hwnd: Hwnd, wanted: (node: ElementNode) => boolean, limitMs: number): Element[] {
    const root = this.windows.root(hwnd);
    const ask = askOn(this.connect(), limitMs);
    const tops = ask(this.applicationsOf(this.windows.info(root).pid), 'children').flatMap(
      ({ children }) => children ?? [],
    );
    const panes = panesOf(this.windows, root);
    const anchors = this.anchor(ask, tops, panes);
    if (anchors.size === 0)
      throw new MousewrightError(
        'NOT_FOUND',
        `The ${describeWindow(this.windows, root)} shows no accessibility tree. ${TURN_ON}.`,
      );
    // An open list is in its combo box and in a window of its own. The first tells more.
    const seen = new Set<string>();
    const nodes = [...anchors.keys()].flatMap((key) =>
      readTree(
        ask,
        tops.find((ref) => keyOf(ref) === key)!,
        seen,
      ),
    );
    return placeNodes(ask, nodes.filter(wanted), anchors, panes);
  }

  private refresh(hwnd: Hwnd, { handle }: Element, limitMs: number): Element | null {
    const ask = askOn(this.connect(), limitMs);
    const node = handle as TreeNode;
    const panes = panesOf(this.windows, this.windows.root(hwnd));
    const anchors = this.anchor(ask, [(ancestorsOf(node).at(-1) ?? node).ref], panes);
    return anchors.size === 0 ? null : (placeNodes(ask, readNodes(ask, [node]), anchors, panes)[0] ?? null);
  }

  private read(element: Element, limitMs: number): Element | null {
    const { handle, role } = element;
    const { text, name } = askOn(this.connect(), limitMs)([(handle as TreeNode).ref], 'text', 'name')[0]!;
    const plain = text?.replace(EMBEDDED, '');
    const value = role === 'textbox' ? (plain ?? name) : plain || name;
    return value === null ? null : { ...element, value };
  }

  /** The dialogs that a program has on show. None if it does not tell. */
  dialogsOf(pid: number): { name: string; modal: boolean; sizes: Size[] }[] {
    try {
      const ask = askOn(this.connect(), DIALOG_LIMIT_MS);
      const tops = ask(this.applicationsOf(pid), 'children').flatMap(({ children }) => children ?? []);
      return ask(tops, 'name', 'kind', 'states', 'onScreen', 'children', 'toolkit').flatMap(
        ({ name, kind, states, onScreen, children, toolkit }) => {
          const [showing, modal] = [STATE.showing, STATE.modal].map((bit) => ((states?.[0] ?? 0) & bit) !== 0);
          if (!showing || !onScreen || !(modal || DIALOGS.includes(kind!))) return [];
          // Qt does not tell whether a dialog is modal, and most are.
          return {
            name: name ?? '',
            modal: modal! || toolkit === 'Qt',
            sizes: boxesOf(ask, onScreen, children ?? []).map(sizeOf),
          };
        },
      );
    } catch (error) {
      if (error instanceof MousewrightError && ['UNSUPPORTED', 'INPUT_BLOCKED'].includes(error.code)) return [];
      throw error;
    }
  }

  whyUnavailable(): string | null {
    try {
      if (askOn(this.connect(), START_LIMIT_MS)([REGISTRY], 'children')[0]!.children) return null;
      return 'The accessibility bus has no registry. Install at-spi2-core.';
    } catch (error) {
      return messageOf(error);
    }
  }

  close(): void {
    this.bus?.close();
    this.bus = null;
  }

  private anchor(ask: Ask, tops: readonly Ref[], panes: readonly Pane[]): Map<string, Anchor> {
    return this.isOnWayland(panes[0]!.hwnd)
      ? anchorsOnWayland(ask, tops, panes, this.windows.foreground())
      : anchorsOf(ask, tops, panes);
  }

  /** Only the daemon and the registry are asked, so that another program that hangs holds nothing up. */
  private applicationsOf(pid: number | null): Ref[] {
    const bus = this.connect();
    const all = askOn(bus, START_LIMIT_MS)([REGISTRY], 'children')[0]!.children ?? [];
    const method = 'org.freedesktop.DBus.GetConnectionUnixProcessID';
    const pids = bus.callAll<number>(
      all.map(([name]) => ({ to: DAEMON, method, args: [name] })),
      START_LIMIT_MS,
    );
    return all.filter((_, i) => pid !== null && pids[i] === pid);
  }

  private connect(): Bus {
    if (this.bus?.connected) return this.bus;
    this.close();
    const dbus = loadLibdbus();
    if (!dbus) throw new MousewrightError('UNSUPPORTED', 'Names need libdbus-1.so.3. Install dbus and at-spi2-core.');
    for (const addressOf of [this.ownAddress, () => process.env.AT_SPI_BUS_ADDRESS, () => askSession(dbus)]) {
      const address = addressOf();
      if (address && (this.bus = Bus.open(dbus, address, START_LIMIT_MS))) return this.bus;
    }
    throw new MousewrightError(
      'UNSUPPORTED',
      'There is no accessibility bus, which names need. Install at-spi2-core, and run the program and this one in a D-Bus session, such as under dbus-run-session.',
    );
  }
}
