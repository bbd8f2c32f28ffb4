import { MousewrightError } from '../../errors.js';
import { BusError, type Bus } from '../linux/bus.js';
import { waylandSocket } from '../linux/session.js';
import { ANSWER_LIMIT_MS, type Desktop } from '../ports/index.js';
import { createDataControlClipboard } from '../wayland/clipboard.js';
import type { CompositorAddress } from '../wayland/compositor/address.js';
import { openCompositorDesktop, type OpenCompositor } from '../wayland/compositor/desktop.js';
import type { Ask, Requests, Scene } from '../wayland/compositor/protocol.js';
import { Link } from '../wayland/link.js';
import { askActiveLayout } from '../wayland/remote-desktop/compositor.js';
import { KWIN, ScriptLink } from './link.js';
import { createHandlers } from './script.js';

const KEYBOARD_AND_POINTER = 3;
const NO_CAPTURES =
  'KWin gives its pixels only to programs that the system names, so there are no captures and no pictures.';

/** A script is not told of the lock. KWin without a screen locker has no such object. */
function isLocked(bus: Bus): boolean {
  const call = { to: [KWIN, '/ScreenSaver'], method: 'org.freedesktop.ScreenSaver.GetActive' } as const;
  const [reply] = bus.exchange<boolean>([call], ANSWER_LIMIT_MS);
  return reply instanceof BusError ? !/\.Unknown(Object|Method|Interface)$/.test(reply.name) : reply!;
}

const openKwin: OpenCompositor = async ({ bus, env, keep }) => {
  const script = keep(new ScriptLink(bus, createHandlers));
  const socket = waylandSocket(env)!;
  function ask(type: string, request: object): unknown {
    if (type !== 'scene') return script.ask(type, request);
    const locked = isLocked(bus);
    return { ...(script.ask(type, request) as Scene), isLocked: locked };
  }
  return {
    ask: ask as Ask<Requests>,
    busName: KWIN,
    clipboard: keep(createDataControlClipboard(keep(new Link(socket)), socket)),
    notes: [NO_CAPTURES],
    capture() {
      throw new MousewrightError(
        'UNSUPPORTED',
        `${NO_CAPTURES} Locate by name, or use the backend 'x11' for an X window.`,
      );
    },
    activeLayout: () => askActiveLayout(bus),
    connectToEis: () =>
      bus.call<number>(
        {
          to: [KWIN, '/org/kde/KWin/EIS/RemoteDesktop'],
          method: 'org.kde.KWin.EIS.RemoteDesktop.connectToEIS',
          args: [['i', KEYBOARD_AND_POINTER]],
        },
        ANSWER_LIMIT_MS,
      ),
    reloadLayout: () => bus.emit('/Layouts', 'org.kde.keyboard.reloadConfig'),
  };
};

export const openKwinDesktop = (address: CompositorAddress): Promise<Desktop> =>
  openCompositorDesktop(address, openKwin);
