"""A GTK notebook with more tabs than fit, beneath a field. The argument is GTK's major version."""
import sys

import gi

gi.require_version("Gtk", f"{sys.argv[1]}.0")
from gi.repository import Gtk
from gtk_compat import IS_3, column, put, run

if not IS_3:
    Gtk.init()
notebook = Gtk.Notebook(scrollable=True)
for i in range(12):
    notebook.append_page(Gtk.Label(label=f"Page {i}"), Gtk.Label(label=f"Tab {i}"))
window = put(Gtk.Window(title="Scrolling", default_width=300), column(Gtk.Entry(), notebook))
run(window, {"current": notebook.get_current_page})
