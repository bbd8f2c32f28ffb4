// The code that runs inside KWin. Each function here is loaded as its own source text, so it may use nothing else of this
// package. KWin's engine lacks object spread and a catch with no variable.
import type { Point } from '../../contract.js';
import type { Box, Handlers, Hit, Requests, Surface } from '../wayland/compositor/protocol.js';

interface KwinWindow {
  readonly internalId: unknown;
  readonly caption: string;
  readonly captionNormal?: string;
  readonly resourceClass: string;
  readonly pid: number;
  readonly layer: number;
  readonly transientFor: KwinWindow | null;
  readonly desktops: readonly unknown[];
  readonly clientGeometry: Box;
  readonly bufferGeometry: Box;
  frameGeometry: Box;
  fullScreen: boolean;
  closeWindow(): void;
  setMaximize(vertically: boolean, horizontally: boolean): void;
  readonly [flag: string]: unknown;
}

interface KwinOutput {
  readonly geometry: Box;
  readonly devicePixelRatio: number;
}

declare const workspace: {
  readonly stackingOrder: readonly KwinWindow[];
  readonly screens: readonly KwinOutput[];
  readonly screenOrder: readonly KwinOutput[];
  readonly currentDesktop: unknown;
  readonly cursorPos: Point;
  activeWindow: KwinWindow | null;
  windowAt(at: Point, count: number): KwinWindow[];
  raiseWindow(window: KwinWindow): void;
  isEffectActive(name: string): boolean;
};
declare function callDBus(name: string, path: string, face: string, method: string, ...rest: unknown[]): void;
declare class QTimer {
  interval: number;
  readonly timeout: { connect(callback: () => void): void };
  start(): void;
}

export function createHandlers(): Handlers<Requests> {
  const FIRST_NATIVE = 0x40000000;
  const [NORMAL_LAYER, ABOVE_LAYER, ACTIVE_LAYER, BELOW_LAYER] = [2, 3, 5, 1];
  /** The effects that fill the screen and take all input, while the windows stay where they are. */
  const EFFECTS = {
    overview: 'the overview',
    windowview: 'the view of all windows',
    tileseditor: 'the editor of tiles',
    cube: 'the cube',
  };

  const plain = (box: Box): Box => ({ x: box.x, y: box.y, width: box.width, height: box.height });
  const all = (): KwinWindow[] =>
    Array.from(workspace.stackingOrder)
      .filter((each) => !each.deleted)
      .reverse();
  /** A script is not told an X window's id. Only the name of its class shows that it is one. */
  const hwndOf = (window: KwinWindow): number =>
    (String(window).startsWith('KWin::X11Window') ? 1 : FIRST_NATIVE) +
    (parseInt(String(window.internalId).slice(1, 9), 16) % (FIRST_NATIVE - 256));
  const find = (hwnd: number): KwinWindow | undefined => all().find((each) => hwndOf(each) === hwnd);
  const effect = (): string | null =>
    Object.entries(EFFECTS).find((each) => workspace.isEffectActive(each[0]))?.[1] ?? null;

  /** A panel need not call itself a dock. It lies in a layer that no state of a window explains. */
  function kindOf(window: KwinWindow): Surface['kind'] {
    if (window.tooltip || window.dndIcon) return 'tooltip';
    if (window.splash) return 'splash';
    if (window.popupWindow) return 'popup';
    const layer = window.keepAbove ? ABOVE_LAYER : window.keepBelow ? BELOW_LAYER : NORMAL_LAYER;
    const isInOwnLayer =
      window.layer === layer || !!window.transientFor || (window.fullScreen && window.layer === ACTIVE_LAYER);
    return isInOwnLayer && !window.specialWindow && window.managed ? 'window' : 'panel';
  }

  function stateOf(window: KwinWindow): Surface['state'] {
    if (window.minimized) return 'minimized';
    const isHere = window.desktops.length === 0 || Array.from(window.desktops).includes(workspace.currentDesktop);
    return window.hidden ? 'hidden' : isHere ? 'shown' : 'on another workspace';
  }

  const surfaceOf = (window: KwinWindow): Surface => ({
    hwnd: hwndOf(window),
    kind: kindOf(window),
    title: window.captionNormal ?? window.caption,
    className: window.resourceClass,
    pid: window.pid > 0 ? window.pid : null,
    parent: window.transientFor ? hwndOf(window.transientFor) : null,
    isModal: !!window.modal,
    state: stateOf(window),
    frame: plain(window.frameGeometry),
    client: plain(window.clientGeometry),
    buffer: plain(window.bufferGeometry),
    scale: 1,
    isMoving: !!(window.move || window.resize),
  });

  function hitAt(at: Point): Hit {
    const [part, window] = [effect(), workspace.windowAt(at, 1)[0]];
    return part ? { part } : window ? hwndOf(window) : null;
  }

  const withWindow =
    <Request extends { hwnd: number }>(act: (window: KwinWindow, request: Request) => void) =>
    (request: Request): null => {
      const window = find(request.hwnd);
      if (window) act(window, request);
      return null;
    };

  return {
    scene: (request) => ({
      monitors: Array.from(workspace.screens).map((screen) =>
        Object.assign(plain(screen.geometry), {
          scale: screen.devicePixelRatio,
          primary: screen === workspace.screenOrder[0],
        }),
      ),
      surfaces: all().map(surfaceOf),
      focus: workspace.activeWindow ? hwndOf(workspace.activeWindow) : null,
      keyboardHolder: effect(),
      isLocked: false,
      hit: request.at ? hitAt(request.at) : null,
    }),
    hit: (request) => hitAt(request.at),
    cursor: () => ({ x: workspace.cursorPos.x, y: workspace.cursorPos.y }),
    activate: withWindow((window) => {
      workspace.activeWindow = window;
      workspace.raiseWindow(window);
    }),
    close: withWindow((window) => window.closeWindow()),
    setFrame: withWindow((window, request) => {
      window.fullScreen = false;
      window.setMaximize(false, false);
      window.frameGeometry = request.frame;
    }),
  };
}

/**
 * A script cannot be called, so it calls the host, which answers with its next request. Such a call dies with D-Bus's
 * timeout, and is renewed before that. Once the host's connection has gone, the script unloads itself.
 */
export function serve(host: string, name: string, handlers: Record<string, (request: unknown) => unknown>): void {
  const [BEAT_MS, BEATS_PER_CALL] = [500, 20];
  let beats = 0;

  function call(answer: string): void {
    beats = 0;
    callDBus(host, '/', 'org.mousewright.Host', 'Next', answer, (text: string) => {
      if (!text) return;
      const request = JSON.parse(text) as { id: number; type: string };
      try {
        call(JSON.stringify({ id: request.id, value: handlers[request.type]!(request) }));
      } catch (error) {
        call(JSON.stringify({ id: request.id, error: String(error) }));
      }
    });
  }

  const timer = new QTimer();
  timer.interval = BEAT_MS;
  timer.timeout.connect(() => {
    if (++beats >= BEATS_PER_CALL) call('');
    callDBus(
      'org.freedesktop.DBus',
      '/org/freedesktop/DBus',
      'org.freedesktop.DBus',
      'NameHasOwner',
      host,
      (isThere: boolean) => {
        if (!isThere) callDBus('org.kde.KWin', '/Scripting', 'org.kde.kwin.Scripting', 'unloadScript', name);
      },
    );
  });
  timer.start();
  // The engine would collect a timer that nothing refers to.
  handlers.timer = () => timer.interval;
  call('');
}
