// What the user has allowed: some commands, the windows that those open, and the windows named by their titles.
import type { Hwnd } from '../../contract.js';
import type { WindowInfo } from '../../desktop/ports/index.js';
import { MousewrightError, orNull } from '../../errors.js';
import type { App } from '../../host/app.js';
import { contextOf } from '../../host/open.js';
import type { Host } from '../../host/types.js';
import { select } from '../../host/windows/window-query.js';
import { show } from '../../validate.js';

export interface Permissions {
  readonly commands: readonly string[];
  readonly titles: readonly string[];
}

export interface Launched {
  readonly app: App;
  readonly command: string;
  /** The app's variable in the lines of code. */
  readonly variable: string;
}

export interface AllowedWindow {
  /** Such as `w1`. It is never given to another window. */
  readonly id: string;
  readonly info: WindowInfo;
  /** Set for a dialog, a menu or a list: the window whose snapshot shows it. */
  readonly owner?: AllowedWindow;
  readonly isMenu?: boolean;
  readonly launched?: Launched;
}

export const HOW_TO_ALLOW =
  'The user has allowed nothing yet. Start the server as "mousewright mcp --allow COMMAND" to let it launch a program, or with "--window TITLE" to let it work in a window that is open. Both flags can be repeated.';

export function describePermissions({ commands, titles }: Permissions): string {
  const listed = (words: string, names: readonly string[]): string[] =>
    names.length > 0 ? [`${words} ${names.map((each) => JSON.stringify(each)).join(', ')}.`] : [];
  const sentences = [...listed('You may launch', commands), ...listed('You may use the windows titled', titles)];
  return sentences.join(' ') || HOW_TO_ALLOW;
}

export function checkCommand(permissions: Permissions, command: string): void {
  if (!permissions.commands.includes(command))
    throw new MousewrightError(
      'INVALID_ARGUMENT',
      `The command ${show(command)} is not allowed. ${describePermissions(permissions)} Only the user can allow more, with --allow.`,
    );
}

export const describeWindow = ({ id, info, owner, isMenu }: AllowedWindow): string =>
  `${!owner ? 'window' : isMenu ? 'menu' : 'dialog'} ${id} ${JSON.stringify(info.title.slice(0, 200))}`;

/** A window's id can be given to another program's window, and so its process counts too. */
const keyOf = ({ hwnd, pid }: WindowInfo): string => `${hwnd} ${pid}`;

export class AllowedWindows {
  readonly apps: Launched[] = [];
  private readonly ids: Map<string, string> = new Map();
  private readonly idsByHwnd: Map<Hwnd, string> = new Map();
  /** The windows that each title has named. They stay allowed when their titles change. */
  private readonly named: Map<string, Set<string>> = new Map();
  private count: number = 0;

  constructor(
    private readonly host: Host,
    private readonly titles: readonly string[],
  ) {}

  add(app: App, command: string): Launched {
    this.apps.push({ app, command, variable: `app${this.apps.length === 0 ? '' : this.apps.length + 1}` });
    return this.apps.at(-1)!;
  }

  /** Front first, and each window before its own dialogs and menus. */
  async list(): Promise<AllowedWindow[]> {
    const { engine, desktop } = contextOf(this.host);
    const mains = await engine.query('listMainWindows');
    const named = this.titles.flatMap((title) => this.namedBy(title, mains));
    const own = new Map(this.apps.flatMap((each) => each.app.windows().map(({ hwnd }) => [hwnd, each] as const)));
    const windows = mains.flatMap((info) => {
      const launched = own.get(info.hwnd);
      if (!launched && !named.includes(info)) return [];
      const owner = { id: this.idOf(info), info, launched };
      const popups = orNull(() => this.host.windows.popups(info.hwnd)) ?? [];
      const isMenu = ({ hwnd }: WindowInfo): boolean => !!orNull(() => desktop.windows!.isMenu(hwnd));
      return [
        owner,
        ...popups.map((each) => ({ id: this.idOf(each), info: each, owner, launched, isMenu: isMenu(each) })),
      ];
    });
    for (const [key, id] of this.ids) if (!windows.some((each) => each.id === id)) this.ids.delete(key);
    return windows.filter(({ id }, i) => windows.findIndex((each) => each.id === id) === i);
  }

  /** A refusal can name a window that was in the way, whose title the agent may not read. */
  redact(message: string): string {
    return message.replace(/\b([Ww]indow) (0x[\da-f]+)( "(?:[^"\\]|\\.)*")?/g, (_, word: string, hwnd, title = '') => {
      const id = this.idsByHwnd.get(Number(hwnd));
      return id && [...this.ids.values()].includes(id)
        ? `${word} ${id}${title}`
        : `${word} ${id ?? '(not an allowed one)'}`;
    });
  }

  /**
   * A whole title wins over a part of one. While a title has a window, a part of another's title does not count: a page
   * can give its browser any title.
   */
  private namedBy(title: string, mains: readonly WindowInfo[]): WindowInfo[] {
    const kept = mains.filter((each) => this.named.get(title)?.has(keyOf(each)));
    const exact = mains.filter((each) => each.title === title);
    const all = kept.length + exact.length > 0 ? [...kept, ...exact] : select(mains, { title });
    this.named.set(title, new Set(all.map(keyOf)));
    return all;
  }

  private idOf(info: WindowInfo): string {
    const id = this.ids.get(keyOf(info)) ?? `w${++this.count}`;
    this.ids.set(keyOf(info), id);
    this.idsByHwnd.set(info.hwnd, id);
    return id;
  }
}
