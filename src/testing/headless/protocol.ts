import type { Size } from '../../contract.js';
import type { CompositorName } from '../../desktop/headless.js';

/** What a headless desktop's supervisor is to start. */
export interface SupervisorSetup {
  /** Marks the environment of every process of the desktop. */
  readonly id: string;
  /** More variables for all that runs on the desktop. */
  readonly variables?: Readonly<Record<string, string>>;
  /** Whether to say on the session bus that assistive technology is in use. Some toolkits show no tree without that. */
  readonly setsStatus?: boolean;
  /** In place of Xvfb and a window manager. Each monitor has that size. */
  readonly compositor?: { readonly name: CompositorName; readonly size: Size; readonly monitors: number };
  readonly serverArgs: readonly string[];
  /** A window manager's command line. */
  readonly manager: readonly string[] | null;
}

/** The one line of JSON that the supervisor prints. */
export interface SupervisorReport {
  readonly env?: Readonly<Record<string, string>>;
  readonly managerPid?: number;
  readonly error?: string;
}
