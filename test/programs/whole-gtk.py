"""A program of GTK 3 that starts with a dialog, and has menus, a tree and file dialogs. It logs to the file of its argument."""
import sys

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk
from gtk_compat import column, name, put

ACTIONS = {"Open…": Gtk.FileChooserAction.OPEN, "Save As…": Gtk.FileChooserAction.SAVE, "Folder…": Gtk.FileChooserAction.SELECT_FOLDER}


def log(line):
    with open(sys.argv[1], "a", encoding="utf-8") as file:
        print(line, file=file)


def fire(label):
    if label not in ACTIONS:
        return log(label)
    dialog = Gtk.FileChooserDialog(title=label, transient_for=window, action=ACTIONS[label], do_overwrite_confirmation=True)
    dialog.add_button("OK", Gtk.ResponseType.OK)
    dialog.set_default_response(Gtk.ResponseType.OK)
    if dialog.run() == Gtk.ResponseType.OK:
        log(dialog.get_filename())
    dialog.destroy()


def fill(menu, entries):
    for entry in entries:
        item = Gtk.MenuItem(label=entry if isinstance(entry, str) else entry[0])
        if isinstance(entry, str):
            item.connect("activate", lambda item: fire(item.get_label()))
        else:
            item.set_submenu(fill(Gtk.Menu(), entry[1]))
        menu.append(item)
    menu.show_all()
    return menu


store = Gtk.TreeStore(str, str)
fruit = store.append(None, ["Fruit", ""])
store.append(store.append(fruit, ["Citrus", ""]), ["Lime", "0.50"])
store.append(fruit, ["Kiwi", "3.20"])
tree = Gtk.TreeView(model=store, activate_on_single_click=True, height_request=150)
for i, title in enumerate(("Name", "Price")):
    tree.append_column(Gtk.TreeViewColumn(title, Gtk.CellRendererText(), text=i))
tree.connect("row-activated", lambda *_: log("activated"))
tree.connect("row-expanded", lambda _, row, __: log(f"expanded {store[row][0]}"))
tree.connect("row-collapsed", lambda _, row, __: log(f"collapsed {store[row][0]}"))
context = fill(Gtk.Menu(), ["Eat"])
tree.connect("button-press-event", lambda _, event: event.button == 3 and context.popup_at_pointer(event))

bar = fill(Gtk.MenuBar(), [("File", [*ACTIONS, "Quit"]), ("View", ["Plain", ("View", ["Large", "Small"])])])
more = name(Gtk.MenuButton(popup=fill(Gtk.Menu(), ["About"])), "More")
tools = Gtk.Button(child=Gtk.DrawingArea(height_request=16), tooltip_text="Show the tools")
tools.connect("clicked", lambda _: put(Gtk.Window(title="Tools", transient_for=window), Gtk.Label(label="Hammer")).show_all())
window = put(Gtk.Window(title="Whole", default_width=360), column(bar, more, tools, tree))
window.connect("destroy", Gtk.main_quit)

welcome = Gtk.Dialog(title="Welcome")
welcome.add_button("Start", 1)
if sys.argv[2:] != ["no welcome"]:
    welcome.run()
welcome.destroy()
GLib.timeout_add(700, window.show_all)
Gtk.main()
