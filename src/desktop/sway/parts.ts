import type { Ledger } from '../linux/ledger.js';
import type { Desktop, WindowsPort } from '../ports/index.js';
import type { Link } from '../wayland/link.js';
import type { Pointer } from './input/pointer.js';
import type { Readers } from '../wayland/readers.js';
import type { Ipc } from './ipc.js';
import type { Tree } from './tree.js';
import type { SwayVersion } from './version.js';

export interface SwayParts {
  readonly link: Link;
  readonly ipc: Ipc;
  readonly version: SwayVersion;
  readonly tree: Tree;
  readonly ledger: Ledger;
  readonly readers: Readers;
  readonly pointer: Pointer;
  /** The windows, in logical pixels. */
  readonly layout: WindowsPort;
  readonly xwayland: Desktop | null;
}
