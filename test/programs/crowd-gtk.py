"""Very many siblings, very deep nesting and a combo box with no choice, in GTK 3 or 4. The argument is GTK's major version."""
import sys

import gi

gi.require_version("Gtk", f"{sys.argv[1]}.0")
from gi.repository import Gtk
from gtk_compat import button, column, name, put, run
from serve import report

crowd = Gtk.Fixed()
for i in range(210):
    crowd.put(button(f"B{i}", width_request=70), 72 * (i % 15), 36 * (i // 15))
crowd.put(button("Lid", width_request=72, height_request=36), 0, 0)
deep = button("Deep")
for _ in range(270):
    deep = column(deep)
size = name(Gtk.ComboBoxText(), "Size")
for text in ("Small", "Large"):
    size.append_text(text)
size.connect("changed", lambda _: report("clicked", name=size.get_active_text()))
run(put(Gtk.Window(title="Crowd"), column(crowd, deep, size)), {})
