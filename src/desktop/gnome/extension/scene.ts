// The shell's windows, and what lies at a point.
import Clutter from 'gi://Clutter';
import Meta from 'gi://Meta';
import Shell from 'gi://Shell';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';
import type { Point } from '../../../contract.js';
import type { Box, Hit, Scene, Surface } from '../../wayland/compositor/protocol.js';

const FIRST_NATIVE = 0x40000000;
const shell: GObject = Shell.Global.get();
const Type: GObject = Meta.WindowType;
const KINDS = new Map<number, Surface['kind']>([
  ...[Type.DESKTOP, Type.DOCK, Type.NOTIFICATION].map((type) => [type, 'panel'] as const),
  ...[Type.DROPDOWN_MENU, Type.POPUP_MENU, Type.COMBO, Type.OVERRIDE_OTHER].map((type) => [type, 'popup'] as const),
  ...[Type.TOOLTIP, Type.DND].map((type) => [type, 'tooltip'] as const),
  [Type.SPLASHSCREEN, 'splash'],
]);

const plain = ({ x, y, width, height }: Box): Box => ({ x, y, width, height });
const isX = (window: GObject): boolean => window.get_client_type() === Meta.WindowClientType.X11;

/** An X window's description is its id. */
const hwndOf = (window: GObject): number =>
  isX(window) ? parseInt(window.get_description(), 16) : FIRST_NATIVE + window.get_stable_sequence();

/** Front first. The actor of a window that has closed stays for its animation. */
const allWindows = (): GObject[] =>
  shell
    .get_window_actors()
    .flatMap((actor: GObject) => (actor.is_destroyed() ? [] : (actor.meta_window ?? [])))
    .reverse();

export const findWindow = (hwnd: number): GObject => allWindows().find((each) => hwndOf(each) === hwnd);

/** Unless the monitors' own pictures are scaled, the layout has physical pixels, and a native window's are larger. */
function scaleOf(window: GObject): number {
  const monitor = Main.layoutManager.monitors[window.get_monitor()];
  const isScaled = shell.stage.peek_stage_views().some((view: GObject) => view.get_scale() !== 1);
  return isX(window) || isScaled ? 1 : (monitor?.geometry_scale ?? 1);
}

/** The frame of an X window that draws its own shadow lies inside its client area. */
function clientOf(window: GObject): Box {
  const frame = window.get_frame_rect();
  return plain(isX(window) ? frame.intersect(window.frame_rect_to_client_rect(frame))[1] : frame);
}

/** With a fractional scale, the shell shifts a window's content onto whole physical pixels, and its input with it. */
function aligned(window: GObject, box: Box): Box {
  const actor = window.get_compositor_private();
  const [[left, top], [x, y]] = [actor, actor.get_last_child() ?? actor].map((each) => each.get_transformed_position());
  const shift = (px: number): number => (Math.abs(px) < 1 ? Math.round(px * 100) / 100 : 0);
  return { ...plain(box), x: box.x + shift(x - left), y: box.y + shift(y - top) };
}

function stateOf(window: GObject): Surface['state'] {
  if (window.minimized) return 'minimized';
  if (!window.located_on_workspace(shell.workspace_manager.get_active_workspace())) return 'on another workspace';
  return window.is_hidden() ? 'hidden' : 'shown';
}

function surfaceOf(window: GObject): Surface {
  const [actor, parent, buffer] = [
    window.get_compositor_private(),
    window.get_transient_for(),
    window.get_buffer_rect(),
  ];
  const isAnimated =
    actor.scale_x !== 1 || actor.scale_y !== 1 || actor.translation_x !== 0 || actor.translation_y !== 0;
  return {
    hwnd: hwndOf(window),
    kind: KINDS.get(window.get_window_type()) ?? 'window',
    title: window.get_title() ?? '',
    className: window.get_wm_class() ?? '',
    pid: window.get_pid() > 0 ? window.get_pid() : null,
    busName: window.get_gtk_unique_bus_name(),
    parent: parent ? hwndOf(parent) : null,
    isModal: window.get_window_type() === Type.MODAL_DIALOG,
    state: stateOf(window),
    frame: plain(window.get_frame_rect()),
    client: aligned(window, clientOf(window)),
    buffer: aligned(window, buffer),
    scale: scaleOf(window),
    isMoving: isAnimated || actor.x !== buffer.x || actor.y !== buffer.y,
  };
}

export function hitAt({ x, y }: Point): Hit {
  if (Main.overview.visible) return { part: 'the overview' };
  const picked = shell.stage.get_actor_at_pos(Clutter.PickMode.REACTIVE, x, y);
  for (let actor = picked; actor; actor = actor.get_parent()) {
    if (actor instanceof Meta.WindowActor && actor.meta_window) return hwndOf(actor.meta_window);
    if (actor === Main.layoutManager.panelBox) return { part: 'the top bar' };
    if (actor === Main.messageTray) return { part: 'a banner' };
    if (actor === shell.window_group) return null;
  }
  return picked === shell.stage ? null : { part: 'a part of GNOME Shell' };
}

export function readScene(at?: Point): Scene {
  const { display } = shell;
  const ofShell = Main.modalCount > 0 ? 'a menu or a dialog of GNOME Shell' : null;
  return {
    monitors: Main.layoutManager.monitors.map((monitor: GObject) => ({
      ...plain(monitor),
      scale: display.get_monitor_scale(monitor.index),
      primary: monitor.index === Main.layoutManager.primaryIndex,
    })),
    surfaces: allWindows().map(surfaceOf),
    focus: display.focus_window ? hwndOf(display.focus_window) : null,
    keyboardHolder: Main.overview.visible ? 'the overview' : ofShell,
    isLocked: false,
    hit: at ? hitAt(at) : null,
  };
}
