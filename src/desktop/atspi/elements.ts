import type { Hwnd, Size } from '../../contract.js';
import { messageOf } from '../../errors.js';
import { sizeOf } from '../../geometry.js';
import { systemClock, waitFor } from '../clock.js';
import type { Bus } from '../linux/bus.js';
import type { ElementsPort, ElementTree, WindowsPort } from '../ports/index.js';
import { findGtk4Tooltip } from './adapters/gtk/gtk4-tooltips.js';
import { walkerOf } from './adapters/index.js';
import { rectOfExtents } from './anchors.js';
import { Events } from './events.js';
import { Programs, unlessSilent } from './programs.js';
import { hasState, REGISTRY, START_LIMIT_MS, STATE } from './protocol.js';
import { Reader } from './reader.js';
import { KIND } from './roles.js';
import { namesWindow, surfaceBoxesOf } from './wayland.js';
import { WindowTree } from './window-tree.js';

const DIALOG_LIMIT_MS = 250;
const DIALOGS = [KIND.dialog, KIND.alert, KIND.fileChooser];

/** The elements of Linux programs. `connect` opens a connection to the accessibility bus. */
export class AtspiElements implements ElementsPort {
  readonly adviceIfEmpty: string = 'Chromium and Electron need the argument --force-renderer-accessibility.';
  private readonly programs: Programs;
  private readonly events: Events;
  /** The latest tree of each window, and when it was made. */
  private readonly latest: Map<Hwnd, { atMs: number; programs: ReadonlySet<string> }> = new Map();

  constructor(
    private readonly windows: WindowsPort,
    connect: () => Bus,
    private readonly isOnWayland: (root: Hwnd) => boolean = () => false,
  ) {
    this.programs = new Programs(connect);
    this.events = new Events(connect);
  }

  treeOf(hwnd: Hwnd, limitMs: number, silenceMs?: number): ElementTree {
    const { programs, events, windows } = this;
    const [reader, root] = [new Reader(programs.bus, limitMs, silenceMs), windows.root(hwnd)];
    const tree = new WindowTree({ programs, events, windows, reader }, root, this.isOnWayland(root));
    events.poll();
    this.latest.set(hwnd, { atMs: systemClock.now(), programs: tree.programs });
    return tree;
  }

  waitForChange(hwnd: Hwnd, limitMs: number): boolean {
    const { atMs = 0, programs = [] } = this.latest.get(hwnd) ?? {};
    return waitFor(systemClock, limitMs, () =>
      [...programs].some((each) => this.events.changesAfter(atMs, each).length > 0),
    );
  }

  /** The dialogs that a program has on show. None if it does not tell. */
  dialogsOf(pid: number): { hasTitle(title: string): boolean; modal: boolean; saysModal: boolean; sizes: Size[] }[] {
    const read = (reader: Reader): ReturnType<AtspiElements['dialogsOf']> =>
      this.programs.topsOf(reader, pid).flatMap((top) => {
        const told = reader.ask([top], 'name', 'kind', 'states')[0]!;
        const saysModal = reader.has(top, STATE.modal);
        if (!reader.has(top, STATE.showing) || !(saysModal || DIALOGS.includes(told.kind!))) return [];
        const [modal, sizes] = [walkerOf(reader, top).mayBeModal(top), surfaceBoxesOf(reader, top).map(sizeOf)];
        return { hasTitle: (title) => namesWindow(told, title), modal, saysModal, sizes };
      });
    return unlessSilent(() => read(new Reader(this.programs.bus, START_LIMIT_MS, DIALOG_LIMIT_MS))) ?? [];
  }

  /** The sizes of the tooltips that a program has on show. */
  tooltipSizesOf(pid: number): Size[] {
    const read = (reader: Reader): Size[] => {
      const tops = this.programs.topsOf(reader, pid);
      return reader.ask(tops, 'kind', 'states', 'onScreen').flatMap(({ kind, states, onScreen }, i) => {
        if (kind !== KIND.toolTip) return findGtk4Tooltip(reader, tops[i]!) ?? [];
        return hasState(states, STATE.showing) && onScreen ? sizeOf(rectOfExtents(onScreen)) : [];
      });
    };
    return unlessSilent(() => read(new Reader(this.programs.bus, START_LIMIT_MS, DIALOG_LIMIT_MS))) ?? [];
  }

  whyUnavailable(): string | null {
    try {
      if (new Reader(this.programs.bus, START_LIMIT_MS).one(REGISTRY, 'children')) return null;
      return 'The accessibility bus has no registry. Install at-spi2-core.';
    } catch (error) {
      return messageOf(error);
    }
  }

  close(): void {
    this.events.close();
    this.programs.close();
  }
}
