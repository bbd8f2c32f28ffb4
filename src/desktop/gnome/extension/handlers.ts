// What an approved caller can ask.
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import Meta from 'gi://Meta';
import Shell from 'gi://Shell';
import St from 'gi://St';
import { getKeyboardManager } from 'resource:///org/gnome/shell/misc/keyboardManager.js';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';
import type { Box, Handlers } from '../../wayland/compositor/protocol.js';
import type { ShellRequests } from './protocol.js';
import { findWindow, hitAt, readScene } from './scene.js';

const shell: GObject = Shell.Global.get();

async function capture(hwnd: number | null, area?: Box): Promise<string | null> {
  const stream = Gio.MemoryOutputStream.new_resizable();
  // The shell has turned both of these calls into ones that give a promise.
  if (hwnd === null) await new Shell.Screenshot().screenshot_area(area!.x, area!.y, area!.width, area!.height, stream);
  else {
    const texture = findWindow(hwnd)?.get_compositor_private().paint_to_content(null)?.get_texture();
    if (!texture) return null;
    await Shell.Screenshot.composite_to_stream(texture, 0, 0, -1, -1, 1, null, 0, 0, 1, stream);
  }
  stream.close(null);
  return GLib.base64_encode(stream.steal_as_bytes().toArray());
}

/** While a popup has the keyboard, keys wait for the next frame, and the changes of modifiers do not. */
function waitForKeys(): Promise<null> | null {
  const { stage } = shell;
  if (!stage.get_grab_actor()) return null;
  return new Promise((resolve) => {
    const id = stage.connect('after-update', () => (stage.disconnect(id), resolve(null)));
    stage.schedule_update();
  });
}

const withWindow =
  <Request extends { hwnd: number }>(act: (window: GObject, request: Request) => void) =>
  (request: Request): null => {
    const window = findWindow(request.hwnd);
    if (window) act(window, request);
    return null;
  };

function checkHeadless(): void {
  if (!GLib.getenv('MOUSEWRIGHT_DESKTOP')) throw new Error('Only a headless desktop takes this request.');
}

export function createHandlers(countCopies: () => number): Handlers<ShellRequests> {
  const [clipboard, now] = [St.Clipboard.get_default(), (): number => shell.display.get_current_time_roundtrip()];
  return {
    scene: ({ at }) => readScene(at),
    hit: ({ at }) => hitAt(at),
    cursor() {
      const [{ x, y }] = shell.backend.get_cursor_tracker().get_pointer();
      return { x, y };
    },
    activate: withWindow((window) => {
      const isHere = window.located_on_workspace(shell.workspace_manager.get_active_workspace());
      if (isHere) window.activate(now());
      else window.get_workspace().activate_with_focus(window, now());
    }),
    close: withWindow((window) => window.delete(now())),
    setFrame: withWindow((window, { frame }) => {
      if (window.is_fullscreen()) window.unmake_fullscreen();
      if (window.get_maximized()) window.unmaximize(Meta.MaximizeFlags.BOTH);
      window.move_resize_frame(true, frame.x, frame.y, frame.width, frame.height);
    }),
    capture: ({ hwnd, area }) => capture(hwnd, area),
    readClipboard: () =>
      new Promise((resolve) =>
        clipboard.get_text(St.ClipboardType.CLIPBOARD, (_: unknown, text: string | null) => resolve(text ?? '')),
      ),
    writeClipboard: ({ text }) => (clipboard.set_text(St.ClipboardType.CLIPBOARD, text), null),
    countCopies,
    waitForKeys,
    activeLayout: () => getKeyboardManager().currentLayout?.groupIndex ?? null,
    start() {
      checkHeadless();
      if (Main.layoutManager._startingUp) return null;
      Main.overview.hide();
      return Main.overview.visible ? null : { DISPLAY: GLib.getenv('DISPLAY'), XAUTHORITY: GLib.getenv('XAUTHORITY') };
    },
    reloadLayout: () => (checkHeadless(), shell.backend.set_keymap('mousewright', '', '', 'pc105'), null),
  };
}
