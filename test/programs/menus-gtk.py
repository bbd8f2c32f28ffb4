"""A combo box with submenus, and tabs that can be reordered, in GTK 3."""
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk
from gtk_compat import column, put, run
from serve import report

store = Gtk.TreeStore(str)
for group, names in {"Fruit": ("Kiwi", "Lime"), "Nuts": ("Pecan", "Walnut")}.items():
    parent = store.append(None, [group])
    for name in names:
        store.append(parent, [name])
combo, cell = Gtk.ComboBox(model=store), Gtk.CellRendererText()
combo.pack_start(cell, True)
combo.add_attribute(cell, "text", 0)
combo.set_active_iter(store.get_iter("0:0"))
combo.connect("changed", lambda _: report("clicked", name=store[combo.get_active_iter()][0]))

tabs = Gtk.Notebook(height_request=120)
for name in ("One", "Two", "Three"):
    page = Gtk.Label(label="Page")
    tabs.append_page(page, Gtk.Label(label=name))
    tabs.set_tab_reorderable(page, True)

window = put(Gtk.Window(title="Menus", default_width=360), column(Gtk.Label(label="Snack", mnemonic_widget=combo), combo, tabs))
run(window, {"order": lambda: [tabs.get_tab_label_text(page) for page in tabs.get_children()]})
