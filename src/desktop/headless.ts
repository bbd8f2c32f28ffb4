import type { Size } from '../contract.js';
import type { Address } from './ports/index.js';

/** A private X display or compositor with its own buses, which `startHeadlessDesktop` makes. Pass it to `openHost` as `desktop`. */
export interface HeadlessDesktop extends AsyncDisposable {
  /** This process's environment, changed to lead a program to the desktop. */
  readonly env: Readonly<Record<string, string>>;
  /** Ends the display, the buses, and every process that was started with `env`. */
  close(): Promise<void>;
}

export type CompositorName = 'kwin' | 'gnome';

/** What a compositor is started with. */
export interface CompositorStart {
  /** The desktop's private folder, which also takes the compositor's settings. */
  readonly folder: string;
  readonly socket: string;
  readonly busAddress: string;
  readonly size: Size;
  readonly monitors: number;
  readonly serverArgs: readonly string[];
  /** `file` counts from the folder. */
  write(file: string, text: string): void;
  /** Starts a process of the desktop. */
  run(
    program: string,
    args: readonly string[],
    variables?: Readonly<Record<string, string>>,
  ): { firstLine(): Promise<string>; checkRunning(): void };
}

export interface HeadlessCompositor {
  /** Each program that is needed, and Debian's package for it. */
  readonly needs: Readonly<Record<string, string>>;
  /** The variables that tell programs what kind of session this is. */
  readonly variables: Readonly<Record<string, string>>;
  /** Resolves once programs can be started, to the variables that lead to XWayland. */
  start(start: CompositorStart): Promise<Record<string, string>>;
}

/** The address of each headless desktop. */
export const headlessAddresses: WeakMap<object, Address> = new WeakMap();

/** The variables that tell programs what kind of session a headless desktop is. It has no portal for GTK to wait for. */
export const HEADLESS_VARIABLES = { XDG_SESSION_TYPE: 'x11', GTK_USE_PORTAL: '0' };

/** The variables that lead to the user's own session. */
export const SESSION_VARIABLES = [
  'DISPLAY',
  'XAUTHORITY',
  'WAYLAND_DISPLAY',
  'WAYLAND_SOCKET',
  'SWAYSOCK',
  'I3SOCK',
  'AT_SPI_BUS_ADDRESS',
  'DBUS_SESSION_BUS_ADDRESS',
  'SESSION_MANAGER',
  'XDG_CURRENT_DESKTOP',
  'XDG_SESSION_TYPE',
  'GDK_BACKEND',
  'QT_QPA_PLATFORM',
  'MOZ_ENABLE_WAYLAND',
  'GTK_IM_MODULE',
  'QT_IM_MODULE',
  'XMODIFIERS',
];

/** Every process of a headless desktop has the desktop's id in this variable. */
export const DESKTOP_VARIABLE = 'MOUSEWRIGHT_DESKTOP';
/** In the runtime folder of a headless compositor: the file with its name and that id, which shows that we have started it. */
export const MARK_FILE = 'mousewright-desktop';
