"""Widgets that lie over each other, in GTK 3 or 4. The argument is GTK's major version."""
import sys

import gi

MAJOR = int(sys.argv[1])
gi.require_version("Gtk", f"{MAJOR}.0")
from gi.repository import Gio, GLib, Gtk
from gtk_compat import button, column, name, put, row, run
from serve import report

window = Gtk.Window(title="Widgets", default_width=460)
header = Gtk.HeaderBar(**({"title": "Widgets"} if MAJOR == 3 else {}))
window.set_titlebar(header)
header.pack_start(button("Back"))
actions, model = Gio.SimpleActionGroup(), Gio.Menu()
for label in ("Print", "Save as…"):
    action = Gio.SimpleAction(name=label[:4])
    action.connect("activate", lambda *_, label=label: report("clicked", name=label))
    actions.add_action(action)
    model.append(label, f"win.{label[:4]}")
window.insert_action_group("win", actions)
header.pack_end(name(Gtk.MenuButton(menu_model=model), "Menu"))

inside = button("Inside")
inside.set_size_request(300, 90)
more = name(Gtk.MenuButton(popover=put(Gtk.Popover(position=Gtk.PositionType.BOTTOM), column(inside))), "More")
expander = put(Gtk.Expander(label="Details", expanded=True), column(button("Wipe"), button("Burn")))
expander.connect("notify::expanded", lambda *_: report("clicked", name="Details"))
spin = name(Gtk.SpinButton(adjustment=Gtk.Adjustment.new(5, 0, 9, 1, 1, 0), width_chars=1), "Count")
spin.connect("value-changed", lambda _: report("clicked", name="Count changed"))
half, whole = put(Gtk.Overlay(), button("Half")), put(Gtk.Overlay(), button("Whole"))
half.add_overlay(button("Lid", halign=Gtk.Align.START, width_request=330))
whole.add_overlay(button("Blanket"))
secret = name(Gtk.Entry(visibility=False, text="hidden"), "Secret")
city = name(Gtk.Entry(text="Lund"), "Town")
label = Gtk.Label(label="Where", mnemonic_widget=city)
stack, first = Gtk.Stack(), button("On the other page")
stack.add_named(first, "first")
stack.add_named(button("On this page"), "second")
GLib.timeout_add(100, lambda: stack.set_visible_child_name("second") or stack.get_visible_child() is first)

put(window, column(more, button("Beneath"), row(spin, label, city), secret, half, whole, stack, expander, button("Don’t")))
run(window, {})
