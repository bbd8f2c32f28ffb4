"""A GTK 3 window that copies and pastes 0.3 s after it has read Ctrl+C or Ctrl+V."""
import gi

gi.require_version("Gtk", "3.0")
gi.require_version("Gdk", "3.0")
from gi.repository import Gdk, GLib, Gtk
from serve import answer, report

clipboard = Gtk.Clipboard.get(Gdk.SELECTION_CLIPBOARD)
state = {"text": "", "acts": True}
ACTIONS = {
    Gdk.KEY_c: lambda: clipboard.set_text(state["text"], -1),
    Gdk.KEY_v: lambda: clipboard.request_text(lambda _, text: report("clicked", name=text)),
}


def on_key(_, event):
    if state["acts"] and event.state & Gdk.ModifierType.CONTROL_MASK and event.keyval in ACTIONS:
        GLib.timeout_add(300, ACTIONS[event.keyval])


window = Gtk.Window(title="Late")
window.connect("key-press-event", on_key)
window.show_all()
commands = {"set": state.update, "sync": lambda: None}
GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, lambda *_: answer(commands))
Gtk.main()
