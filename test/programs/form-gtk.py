"""A GTK 3 form with a header bar, for finding things by name. The argument is how many buttons its scrolled list has."""
import sys
import time

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("Gdk", "3.0")
from gi.repository import Gdk, GLib, Gtk
from serve import answer, report


def reporting(widget, signal="clicked"):
    widget.connect(signal, lambda _: report("clicked", name=widget.get_label()))
    return widget


def menu_of(label, *items):
    menu = Gtk.Menu()
    for item in items:
        menu.append(item)
    return Gtk.MenuItem(label=label, use_underline=True, submenu=menu)


def ask(_):
    dialog = Gtk.Dialog(title="Question", transient_for=window, modal=True)
    reporting(dialog.add_button("Send", 1))
    dialog.connect("response", lambda *_: GLib.idle_add(dialog.destroy))
    dialog.show_all()


def tell():
    dialog = Gtk.MessageDialog(transient_for=window, modal=True, text="Done", buttons=Gtk.ButtonsType.OK)
    dialog.connect("response", lambda *_: (report("clicked", name="OK"), GLib.idle_add(dialog.destroy)))
    dialog.show_all()


window = Gtk.Window(title="Form", default_width=300)
window.set_titlebar(Gtk.HeaderBar(title="Form"))
bar, box, rows = Gtk.MenuBar(), Gtk.Box(orientation="vertical"), Gtk.Box(orientation="vertical")
bar.append(menu_of("_File", menu_of("Recent", reporting(Gtk.MenuItem(label="Notes"), "activate"))))
email, secret, colour = Gtk.Entry(), Gtk.Entry(visibility=False, text="hidden"), Gtk.ComboBoxText()
for text in ("Red", "Green"):
    colour.append_text(text)
colour.set_active(0)
colour.connect("changed", lambda _: report("clicked", name=colour.get_active_text()))
box.add(bar)
for text, field in (("Email", email), ("Password", secret), ("Colour", colour)):
    box.add(Gtk.Label(label=text, mnemonic_widget=field))
    box.add(field)
send, asking, scroller = reporting(Gtk.Button(label="Send")), Gtk.Button(label="Ask"), Gtk.ScrolledWindow(height_request=80)
asking.connect("clicked", ask)
for i in range(int(sys.argv[1])):
    if i % 100 == 0:
        group = Gtk.Box(orientation="vertical")
        rows.add(group)
    group.add(reporting(Gtk.Button(label=f"Row {i}")))
scroller.add(rows)
for widget in (scroller, send, asking):
    box.add(widget)
window.add(box)
window.show_all()


def rect_of_send():
    left, top = send.translate_coordinates(window, 0, 0)
    size, scale = send.get_allocation(), window.get_scale_factor()
    return [left * scale, top * scale, (left + size.width) * scale - 1, (top + size.height) * scale - 1]


clipboard = Gtk.Clipboard.get(Gdk.SELECTION_CLIPBOARD)
commands = {
    "enable": send.set_sensitive,
    "hang": lambda seconds: GLib.idle_add(time.sleep, seconds, priority=GLib.PRIORITY_HIGH),
    "tell": tell,
    "show": send.set_visible,
    "rectOfSend": rect_of_send,
    "copy": lambda text, times: clipboard.set_text(text * times, -1),
    "paste": clipboard.wait_for_text,
    "sync": lambda: None,
}
GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, lambda *_: answer(commands))
Gtk.main()
