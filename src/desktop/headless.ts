import type { Address } from './ports/index.js';

/** A private X display with its own buses, which `startHeadlessDesktop` makes. Pass it to `openHost` as `desktop`. */
export interface HeadlessDesktop extends AsyncDisposable {
  /** This process's environment, changed to lead a program to the desktop. */
  readonly env: Readonly<Record<string, string>>;
  /** Ends the display, the buses, and every process that was started with `env`. */
  close(): Promise<void>;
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
