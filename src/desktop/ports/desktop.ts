import { MousewrightError } from '../../errors.js';
import type { Clock } from '../clock.js';
import type { Address } from './address.js';
import type { BackgroundPort } from './background.js';
import type { ClipboardPort } from './clipboard.js';
import type { DllPort } from './dlls.js';
import type { ElementsPort } from './elements.js';
import type { InputPort } from './input.js';
import type { ListenerPort } from './listener.js';
import type { LockPort } from './lock.js';
import type { ProcessesPort } from './processes.js';
import type { ScreenPort } from './screen.js';
import type { SyncPort } from './sync.js';
import type { TextPort } from './text.js';
import type { WindowsPort } from './windows.js';

/** A desktop is the only code that knows an operating system. Every port is synchronous, and waits through `waitFor`. */
export interface Desktop {
  readonly name: string;
  /** Null for a desktop that lives in this thread. */
  readonly address: Address | null;
  /** Limits that the user should know of. */
  readonly notes: readonly string[];
  readonly clock: Clock;
  readonly input: InputPort;
  readonly screen: ScreenPort;
  readonly lock: LockPort;
  readonly windows?: WindowsPort;
  /** Left out where programs cannot be watched, or never lag. */
  readonly sync?: SyncPort;
  readonly elements?: ElementsPort;
  readonly processes?: ProcessesPort;
  readonly clipboard?: ClipboardPort;
  readonly listener?: ListenerPort;
  readonly background?: BackgroundPort;
  readonly text?: TextPort;
  readonly dlls?: DllPort;
  /** What runs the desktop, where its name does not tell: a window manager, say. */
  describe?(): string | null;
  close(): void;
}

const WITHOUT = {
  windows: 'knows no windows. Use screen coordinates',
  elements: 'knows no elements. Locate by picture',
  processes: 'cannot start a program and find its window',
  clipboard: 'has no clipboard',
  listener: 'cannot listen to input',
  background: 'has no background input. Pass the window option to host.mouse and host.keyboard',
  text: 'cannot render text: that needs GDI, on Windows',
  dlls: 'cannot run a DLL, which injects through user32 itself: that needs Windows',
};

/** An optional port, or `UNSUPPORTED`. */
export function need<Name extends keyof typeof WITHOUT>(desktop: Desktop, name: Name): NonNullable<Desktop[Name]> {
  const port = desktop[name];
  if (port) return port;
  throw new MousewrightError('UNSUPPORTED', `The ${desktop.name} desktop ${WITHOUT[name]}.`);
}
