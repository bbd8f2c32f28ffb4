import type { Hwnd, MouseButton, MousePlugin, MouseProvider, Point, Rect, Size } from '../contract.js';
import type { HeadlessDesktop } from '../desktop/headless.js';
import type { KeyCombo } from '../desktop/key-names.js';
import type { ListedDevice } from '../desktop/ports/index.js';
import type { BackendName, DesktopName } from '../desktop/registry.js';
import type { SimulatedDesktop } from '../desktop/simulated/types.js';
import type { InputEvent } from '../engine/listening/listen-filter.js';
import type { Subscription } from '../engine/listening/listener.js';
import type { Match } from '../engine/resolve/selector.js';
import type { ErrorCode, MousewrightError } from '../errors.js';
import type { TableMap } from '../formats/maps/table-map-builder.js';
import type { Command } from '../formats/scripts/commands.js';
import type { Clipboard } from './clipboard.js';
import type { BackgroundInput } from './input/background.js';
import type { ActionOptions, InputOptions } from './input/channel.js';
import type { Keyboard } from './input/keyboard.js';
import type { Mouse } from './input/mouse.js';
import type { Sequence } from './input/sequence.js';
import type { App } from './app.js';
import type { LaunchOptions } from './launch.js';
import type { Hotkey, HotkeyHandler, HotkeyOptions } from './listening/hotkey.js';
import type { BlockOptions } from './listening/listening.js';
import type { Locator, RelativeQuery } from './locator/locator.js';
import type { Table, TableOptions } from './table.js';
import type { ReportOptions } from './report/reporter.js';
import type { Screen } from './screen.js';
import type { WaitOptions, Windows } from './windows/windows.js';

export interface HostOptions {
  /** `'reference'` (default), `'human'`, a file, a folder, a package name, or the plugin function itself. */
  plugin?: string | URL | MousePlugin;
  pluginOptions?: object;
  /** Makes the run repeatable. Default: a new one, which `host.seed` tells. */
  seed?: string | number;
  /** Default: the real desktop. */
  desktop?: SimulatedDesktop | HeadlessDesktop;
  /** Default: `'win32'` on Windows, `'sway'` under sway unless `display` is given, else `'x11'`. */
  backend?: BackendName;
  /** The X11 display. Default: `DISPLAY`. */
  display?: string;
  /** For `'uinput'`, which cannot see it: the size of all monitors together. */
  screenSize?: Size;
  /** For `'portal'`, `'kwin'` and `'gnome'`: whether to keep the user's consent for later hosts, and to use one that was kept. Default true. */
  rememberConsent?: boolean;
  /** The limit for one call of the plugin, and for waiting on other hosts. Default 30,000. */
  timeoutMs?: number;
  /** The `timeoutMs` of each call of a locator that gives none. Default 10,000. */
  defaultTimeoutMs?: number;
  /** Whether a person's hand on the mouse stops a move. Default true. */
  interruptible?: boolean;
  /** Aborts all actions when pressed. With it, the host listens for as long as it is open. */
  panicKey?: KeyCombo;
  /** The HTML file that shows the run, once the host or the process has ended. */
  report?: string | URL | ReportOptions;
}

/** What differs between desktops. A call outside it fails with `UNSUPPORTED`. */
export interface Capabilities {
  readonly desktop: DesktopName;
  /** Windows, and with them `MouseClick`, locators, captures and the clipboard. */
  readonly windows: boolean;
  /** Listening, hotkeys and devices. */
  readonly listening: boolean;
  readonly backgroundInput: boolean;
  readonly blockInput: boolean;
  readonly renderText: boolean;
  readonly nativePlugins: boolean;
  /** Further limits of this desktop, in words for its user. */
  readonly notes: readonly string[];
}

export interface ActionEvent {
  /** Such as `'MouseClick'` or `'keyboard.type'`. */
  readonly action: string;
  readonly plugin: string;
  readonly hwnd: Hwnd | null;
  /** The screen point of the last button press; a client point for background input. */
  readonly point: Point | null;
  /** Without the time spent waiting for its turn. */
  readonly durationMs: number;
  readonly outcome: 'ok' | ErrorCode;
  readonly error: MousewrightError | null;
  /** What could not be checked or restored. */
  readonly warnings: readonly string[];
}

export interface HostEvents {
  /** An action has ended. */
  action: (event: ActionEvent) => void;
  panic: () => void;
  /** A handler threw, or the listening broke off. Without a listener for this, it is a process warning. */
  handlerError: (error: unknown) => void;
}

export interface RunOptions extends InputOptions {
  /** Called about ten times a second, and at the end, with counts of commands. */
  onProgress?: (done: number, total: number) => void;
}

export interface Host extends MouseProvider, AsyncDisposable {
  /** The seed that repeats this run's motion. */
  readonly seed: string;
  /** What this desktop can do. */
  readonly capabilities: Capabilities;
  readonly mouse: Mouse;
  readonly keyboard: Keyboard;
  readonly windows: Windows;
  readonly screen: Screen;
  readonly clipboard: Clipboard;

  /** Clicks inside a client rect, and resolves to 1. */
  MouseClick(
    hwnd: Hwnd | bigint,
    rect: Rect,
    button: MouseButton,
    clicks: number,
    restoreFocus?: Hwnd | bigint | null,
    restoreCursor?: Point,
    options?: ActionOptions,
  ): Promise<number>;
  /** Drags from `rect.left` to `rect.right` at half height, and resolves to 1. */
  MouseClickDrag(
    hwnd: Hwnd | bigint,
    rect: Rect,
    restoreFocus?: Hwnd | bigint | null,
    restoreCursor?: Point,
    options?: ActionOptions,
  ): Promise<number>;

  /** Starts a program with its accessibility on, without a shell, and waits for its window: by default for 30 s. */
  launch(command: string, options?: LaunchOptions): Promise<App>;
  /** Describes a target in a window, which each call looks up afresh. */
  locate(hwnd: Hwnd | bigint, query: RelativeQuery): Locator;
  /** Waits until one of the locators has its match, and raises no window. Among several that have one, calls take turns. */
  waitForAny(locators: readonly Locator[], options?: WaitOptions): Promise<{ index: number; match: Match }>;
  /** A table map's regions in a window, by their names. */
  table(hwnd: Hwnd | bigint, map: TableMap, options?: TableOptions): Table;
  /** Collects moves, clicks and keys, to run as one action. */
  sequence(): Sequence;
  /** Runs The Fat Controller's commands as one action. */
  run(commands: readonly Command[], options?: RunOptions): Promise<void>;
  /** Input that is posted to a window, without the pointer or the focus. */
  background(hwnd: Hwnd | bigint): BackgroundInput;

  /** Calls `handler` for all input on the desktop. Resolves once it listens. */
  listen(handler: (event: InputEvent) => unknown): Promise<Subscription>;
  /** The keyboards and mice that events can come from. */
  devices(): ListedDevice[];
  /** Calls `handler` when the keys are pressed, in any window. */
  hotkey(combo: KeyCombo, handler: HotkeyHandler, options?: HotkeyOptions): Promise<Hotkey>;
  /** Keeps the chosen physical input from every program while `callback` runs. */
  blockInput<T>(options: BlockOptions, callback: (signal: AbortSignal) => T | Promise<T>): Promise<T>;

  on<Name extends keyof HostEvents>(name: Name, listener: HostEvents[Name]): Host;
  off<Name extends keyof HostEvents>(name: Name, listener: HostEvents[Name]): Host;

  /** Aborts what is waiting or under way, releases what is held, ends all listening, and closes the programs that it launched. */
  close(): Promise<void>;
}
