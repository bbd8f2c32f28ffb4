// A stub hands its work to a process that is not ours, and ends. Of that process, only the new window is the app's.
import { need, type Desktop, type WindowInfo } from '../desktop/ports/index.js';
import { attempt } from '../engine/playback/held.js';
import { listWindows } from '../engine/queries.js';
import { orNull } from '../errors.js';

/** A handle can be used again by another process. A Store app's frame does not always tell its process. */
export const isSameWindow = (a: WindowInfo, b: WindowInfo): boolean =>
  a.hwnd === b.hwnd && (a.pid === b.pid || a.pid === null || b.pid === null);

export class AdoptedWindow {
  /** `older` are the windows that were open before the launch. */
  constructor(
    private readonly desktop: Desktop,
    readonly window: WindowInfo,
    private readonly older: readonly WindowInfo[],
  ) {}

  /** The window and its dialogs, among these windows. */
  own(all: readonly WindowInfo[]): WindowInfo[] {
    if (!all.some((each) => isSameWindow(each, this.window))) return [];
    const hwnds = [this.window.hwnd, ...(orNull(() => need(this.desktop, 'windows').popups(this.window.hwnd)) ?? [])];
    return all.filter((each) => hwnds.includes(each.hwnd) && !this.older.some((old) => isSameWindow(old, each)));
  }

  isOpen(): boolean {
    return (orNull(() => listWindows(this.desktop)) ?? []).some((each) => isSameWindow(each, this.window));
  }

  askToClose(): void {
    if (this.isOpen()) attempt(() => need(this.desktop, 'windows').close(this.window.hwnd));
  }
}
