"""A GTK 3 program that reports what its widgets do. With --header-bar it draws its own frame."""
import sys

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk
from serve import answer, report

widgets = {}


def button(name, then=None):
    widget = widgets[name] = Gtk.Button(label=name)
    widget.connect("clicked", lambda _: (report("clicked", name=name), then and then()))
    return widget


def item(menu, name, submenu=None):
    widget = widgets[name] = Gtk.MenuItem(label=name, submenu=submenu)
    if not submenu:
        widget.connect("activate", lambda _: report("clicked", name=name))
    menu.append(widget)


def open_dialog():
    dialog = Gtk.Dialog(title="Question", transient_for=window, modal=True)
    dialog.get_content_area().add(button("Done", dialog.destroy))
    dialog.show_all()


def open_sibling():
    sibling = Gtk.Window(title="Sibling")
    sibling.add(button("Other"))
    sibling.show_all()


def rect_of(name):
    widget = widgets[name]
    if not widget.get_mapped():
        return None
    left, top = widget.translate_coordinates(widget.get_toplevel(), 0, 0)
    size = widget.get_allocation()
    return {"left": left + 4, "top": top + 4, "right": left + size.width - 5, "bottom": top + size.height - 5}


window = Gtk.Window(title="Toolkit", default_width=420, default_height=320)
if "--header-bar" in sys.argv:
    window.set_titlebar(Gtk.HeaderBar(title="Toolkit"))
bar, first, second, submenu = Gtk.MenuBar(), Gtk.Menu(), Gtk.Menu(), Gtk.Menu()
for i in range(14):
    item(submenu, f"Entry {i}")
item(first, "More", submenu)
for i in range(8):
    item(first, f"A rather long command {i}")
item(second, "Unwanted")
item(bar, "File", first)
item(bar, "Edit", second)
entry = widgets["Field"] = Gtk.Entry()
combo = widgets["Combo"] = Gtk.ComboBoxText()
for text in ("Red", "Green"):
    combo.append_text(text)
combo.set_active(0)
check = widgets["Check"] = Gtk.CheckButton(label="Check", active=True)
box = Gtk.Box(orientation="vertical")
for child in (bar, entry, combo, button("Ask", open_dialog), button("Tip"), button("Below"), check):
    box.add(child)
box.pack_end(button("Plain"), False, False, 0)
widgets["Tip"].set_tooltip_text("A tip\nof several\nlines")
window.add(box)
window.show_all()
entry.grab_focus()

commands = {
    "rectOf": rect_of,
    "text": entry.get_text,
    "openSibling": open_sibling,
    "setStates": lambda on: (widgets["Plain"].set_sensitive(on), check.set_active(on)),
    "sync": lambda: None,
}
GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, lambda *_: answer(commands))
Gtk.main()
