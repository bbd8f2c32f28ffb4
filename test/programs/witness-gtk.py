"""Native Wayland windows and layer surfaces that report what they receive."""
import itertools

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("Gdk", "3.0")
gi.require_version("GtkLayerShell", "0.1")
from gi.repository import Gdk, GLib, Gtk, GtkLayerShell as Shell
from serve import answer, report

GLib.set_prgname("Witness")
BUTTONS = [1, 2, 3, 8, 9]
NOTCH = 1.5
windows, numbers, last_press = {}, itertools.count(1), {}
pointer = {"number": None}


def on_event(_, event, number):
    kind, Type = event.type, Gdk.EventType
    if kind in (Type.KEY_PRESS, Type.KEY_RELEASE):
        keymap = Gdk.Keymap.get_for_display(Gdk.Display.get_default())
        keysym = keymap.translate_keyboard_state(event.key.hardware_keycode, 0, 0).keyval
        report("keydown" if kind == Type.KEY_PRESS else "keyup", number=number, keysym=keysym)
        code_point = Gdk.keyval_to_unicode(event.key.keyval)
        if kind == Type.KEY_PRESS and code_point:
            report("text", number=number, text=chr(code_point).replace("\r", "\n"))
        return True
    known, x, y = event.get_coords()
    known = known and kind != Type.CONFIGURE
    at = {"x": int(x // 1), "y": int(y // 1)} if known else {}
    if kind in (Type.ENTER_NOTIFY, Type.MOTION_NOTIFY):
        pointer.update(number=number, inside=True, **at)
        report("move", number=number, **at)
    elif kind == Type.LEAVE_NOTIFY and pointer["number"] == number:
        pointer.update(inside=False)
    elif kind == Type.SCROLL and event.scroll.direction == Gdk.ScrollDirection.SMOOTH:
        # GTK 3 mirrors the direction of a sideways notch, but not its distance.
        report("wheel", number=number, notches={"x": round(event.scroll.delta_x / NOTCH), "y": round(event.scroll.delta_y / NOTCH)})
    elif kind in (Type.BUTTON_PRESS, Type.BUTTON_RELEASE):
        down, button, time = kind == Type.BUTTON_PRESS, BUTTONS.index(event.button.button), event.get_time()
        again = last_press.get("place") == (number, button, at) and time - last_press["time"] <= 400
        double = down and again and not last_press["double"]
        if down:
            last_press.update(place=(number, button, at), time=time, double=double)
        report("down" if down else "up", number=number, button=button, double=double, exact=[x, y], **at)
    # GTK would show a press to the window twice.
    return known


def draw(_, context, window):
    window.drawn = True
    context.set_source_rgb(1, 1, 1)
    context.paint()
    for fill in window.fills:
        rect = fill["rect"]
        context.set_source_rgb(*((fill["color"] >> shift & 255) / 255 for shift in (16, 8, 0)))
        context.rectangle(rect["left"], rect["top"], rect["right"] - rect["left"] + 1, rect["bottom"] - rect["top"] + 1)
        context.fill()
    return True


def show(window):
    number = next(numbers)
    windows[number], window.fills, window.drawn = window, [], False
    window.set_app_paintable(True)
    window.add_events(Gdk.EventMask.ALL_EVENTS_MASK & ~Gdk.EventMask.POINTER_MOTION_HINT_MASK)
    window.connect("event", on_event, number)
    window.connect("draw", draw, window)
    window.show()
    window.get_window().set_event_compression(False)
    return number


def monitors_from_left():
    """Compositors and their versions announce monitors in different orders."""
    display = Gdk.Display.get_default()
    return sorted(range(display.get_n_monitors()), key=lambda i: display.get_monitor(i).get_geometry().x)


def open_window(options):
    window = Gtk.Window(title=options["title"], default_width=options["width"], default_height=options["height"])
    window.set_decorated(not options.get("undecorated"))
    if options.get("owner"):
        window.set_transient_for(windows[options["owner"]])
        window.get_accessible().set_role(gi.repository.Atk.Role.DIALOG)
    if "monitor" in options:
        window.fullscreen_on_monitor(window.get_screen(), monitors_from_left()[options["monitor"]])
    window.connect("delete-event", lambda *_: options.get("stubborn", False))
    return show(window)


def open_layer(layer, monitor, box=None):
    """Without a box of x, y, width and height, it fills the monitor."""
    window = Gtk.Window()
    Shell.init_for_window(window)
    Shell.set_layer(window, getattr(Shell.Layer, layer))
    Shell.set_monitor(window, Gdk.Display.get_default().get_monitor(monitors_from_left()[monitor]))
    for i, edge in enumerate((Shell.Edge.LEFT, Shell.Edge.TOP, Shell.Edge.RIGHT, Shell.Edge.BOTTOM)):
        Shell.set_anchor(window, edge, i < 2 or not box)
        if box and i < 2:
            Shell.set_margin(window, edge, box[i])
    if box:
        window.set_size_request(*box[2:])
    return show(window)


def open_backdrops():
    """Each one's number, with its corner."""
    display = Gdk.Display.get_default()
    corners = [display.get_monitor(i).get_geometry() for i in monitors_from_left()]
    return [[open_layer("BACKGROUND", i), {"x": corner.x, "y": corner.y}] for i, corner in enumerate(corners)]


def paint(number, fills):
    windows[number].fills += fills
    windows[number].queue_draw()


def synced(command):
    """An answer means that the compositor has had the command, and that the events before it are reported."""

    def run(*args):
        result = command(*args)
        Gdk.Display.get_default().sync()
        while Gdk.events_pending():
            Gtk.main_iteration()
        return result

    return run


commands = {
    "open": open_window,
    "openLayer": open_layer,
    "openBackdrops": open_backdrops,
    "paint": paint,
    "hasFocus": lambda: any(window.is_active() for window in windows.values()),
    "isDrawn": lambda number: windows[number].drawn,
    "close": lambda number: windows.pop(number).destroy(),
    "pointer": lambda: pointer,
    "sync": lambda: None,
}
commands = {name: synced(command) for name, command in commands.items()}
GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, lambda *_: answer(commands))
Gtk.main()
