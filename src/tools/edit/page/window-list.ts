import { attempt, byId } from './dom.js';
import type { Live } from './live.js';
import type { ListedWindow } from './protocol.js';
import { call } from './server.js';

/** How often the list is read while no window is chosen. */
const REFRESH_MS = 1000;

/** The server lists the windows front first, and rows must not move whenever one is raised. */
const byHandle = (a: ListedWindow, b: ListedWindow): number => a.hwnd - b.hwnd;

/** The list of windows. Only the user, or at first the command line, chooses one. */
export async function attachWindowList(live: Live): Promise<void> {
  const list = byId<HTMLSelectElement>('window');
  let listed: readonly ListedWindow[] = [];

  function show(windows: readonly ListedWindow[]): void {
    const isChosen = ({ hwnd, pid }: ListedWindow): boolean => hwnd === live.window?.hwnd && pid === live.window.pid;
    if (JSON.stringify(windows) !== JSON.stringify(listed) || list.length === 0) {
      const options = windows.map(
        ({ hwnd, title, processName }) => new Option(`${title} (${processName})`, String(hwnd)),
      );
      list.replaceChildren(new Option('Choose a window', ''), ...options);
    }
    listed = windows;
    list.selectedIndex = windows.findIndex(isChosen) + 1;
  }

  const refresh = (): void =>
    attempt('notice', async () => show((await call('windows', {})).windows.toSorted(byHandle)));
  const { chosen, windows } = await call('windows', {});
  live.choose(windows.find(({ hwnd }) => hwnd === chosen) ?? null);
  show(windows.toSorted(byHandle));
  addEventListener('focus', refresh);
  list.addEventListener('pointerenter', refresh);
  live.addEventListener('window', refresh);
  list.addEventListener('change', () => live.choose(listed[list.selectedIndex - 1] ?? null));
  setInterval(() => live.window || document.hidden || refresh(), REFRESH_MS);
}
