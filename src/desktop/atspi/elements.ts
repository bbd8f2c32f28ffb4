import type { Hwnd, Size } from '../../contract.js';
import { messageOf, MousewrightError } from '../../errors.js';
import { sizeOf } from '../../geometry.js';
import type { Bus } from '../linux/bus.js';
import type { ElementsPort, ElementTree, WindowsPort } from '../ports/index.js';
import { ContextMenus } from './context-menus.js';
import { Programs } from './programs.js';
import { hasState, KIND, REGISTRY, START_LIMIT_MS, STATE } from './protocol.js';
import { Reader } from './reader.js';
import { namesWindow, surfaceBoxesOf } from './wayland.js';
import { WindowTree, type TreeParts } from './window-tree.js';

const DIALOG_LIMIT_MS = 250;
const DIALOGS = [KIND.dialog, KIND.alert, KIND.fileChooser];

/** The elements of Linux programs. `connect` opens a connection to the accessibility bus. */
export class AtspiElements implements ElementsPort {
  private readonly parts: TreeParts;

  constructor(windows: WindowsPort, connect: () => Bus, isOnWayland: (root: Hwnd) => boolean = () => false) {
    this.parts = { programs: new Programs(connect), contextMenus: new ContextMenus(), windows, isOnWayland };
  }

  treeOf(hwnd: Hwnd, limitMs: number): ElementTree {
    return new WindowTree(this.parts, hwnd, limitMs);
  }

  /** The dialogs that a program has on show. None if it does not tell. */
  dialogsOf(pid: number): { hasTitle(title: string): boolean; modal: boolean; saysModal: boolean; sizes: Size[] }[] {
    const { programs } = this.parts;
    try {
      const reader = new Reader(programs.bus, DIALOG_LIMIT_MS);
      const tops = programs.topsOf(reader, pid);
      return reader.ask(tops, 'name', 'kind', 'states', 'toolkit').flatMap(({ name, kind, states, toolkit }, i) => {
        const modal = hasState(states, STATE.modal);
        if (!hasState(states, STATE.showing) || !(modal || DIALOGS.includes(kind!))) return [];
        // Qt does not tell whether a dialog is modal, and most are.
        return {
          hasTitle: (title: string) => namesWindow({ name: name ?? '', kind }, title),
          modal: modal || toolkit === 'Qt',
          saysModal: modal,
          sizes: surfaceBoxesOf(reader, tops[i]!).map(sizeOf),
        };
      });
    } catch (error) {
      if (error instanceof MousewrightError && ['UNSUPPORTED', 'INPUT_BLOCKED'].includes(error.code)) return [];
      throw error;
    }
  }

  whyUnavailable(): string | null {
    try {
      if (new Reader(this.parts.programs.bus, START_LIMIT_MS).one(REGISTRY, 'children')) return null;
      return 'The accessibility bus has no registry. Install at-spi2-core.';
    } catch (error) {
      return messageOf(error);
    }
  }

  close(): void {
    this.parts.programs.close();
  }
}
