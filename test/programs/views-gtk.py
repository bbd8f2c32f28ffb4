"""Views of GTK 3 that activate a row on one click."""
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk
from gtk_compat import column, put, run
from serve import report

views = []


def view(store, columns):
    widget = Gtk.TreeView(model=store, activate_on_single_click=True)
    for i in range(columns):
        widget.append_column(Gtk.TreeViewColumn(f"Column {i}", Gtk.CellRendererText(), text=i))
    widget.connect("row-activated", lambda _, path, __: report("clicked", name=store[path][0]))
    widget.expand_all()
    views.append(widget)
    return put(Gtk.ScrolledWindow(height_request=150), widget)


items, cells, nodes = Gtk.ListStore(str), Gtk.ListStore(str, str), Gtk.TreeStore(str)
for i in range(40):
    items.append([f"Item {i}"])
    cells.append([f"Left {i}", f"Right {i}"])
nodes.append(nodes.append(None, ["Fruit"]), ["Kiwi"])


def current():
    widget = next(each for each in views if each.has_focus())
    path, at = widget.get_cursor()
    return widget.get_model()[path][widget.get_columns().index(at) if at else 0]


window = put(Gtk.Window(title="Views", default_width=360), column(Gtk.Entry(), view(items, 1), view(nodes, 1), view(cells, 2)))
run(window, {"current": current})
