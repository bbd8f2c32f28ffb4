"""Controls of GTK that have something else in or over them. The argument is GTK's major version."""
import sys

import gi

gi.require_version("Gtk", f"{sys.argv[1]}.0")
from gi.repository import Gtk
from gtk_compat import IS_3, button, column, name, put, row, run
from serve import report


def tell(text):
    report("clicked", name=text)


store = Gtk.ListStore(str)
store.append(["Kiwi"])
table = Gtk.TreeView(model=store)
table.append_column(Gtk.TreeViewColumn("Fruit", Gtk.CellRendererText(), text=0))
tabs = Gtk.Notebook(height_request=110)
for title, page in {"a.txt": put(Gtk.ScrolledWindow(), table), "b.txt": column(Gtk.Label(label="Page"))}.items():
    label = row(Gtk.Label(label=title), button("x"))
    tabs.append_page(page, label)
tabs.connect("switch-page", lambda _tabs, _page, i: tabs.get_mapped() and tell(f"tab {i}"))

faded = put(Gtk.Revealer(transition_type=Gtk.RevealerTransitionType.CROSSFADE), button("Faded"))

sliders = [Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 100, 1) for _ in range(5)]
for slider in sliders:
    slider.set_value(50)
    slider.connect("value-changed", lambda _: tell("slider"))
form = column(*(part for each in sliders for part in (Gtk.Label(label="Volume", height_request=30), each)), button("Far"))
pane = put(Gtk.ScrolledWindow(height_request=200), form)

parts = [tabs, faded, pane]
if IS_3:
    # The list is taller than the screen, so it gets arrows.
    combo = name(Gtk.ComboBoxText(), "Number")
    for i in range(60):
        combo.append_text(f"No. {i}")
    combo.set_active(0)
    combo.connect("changed", lambda _: tell(combo.get_active_text()))
    twice, stamps = Gtk.Button(label="Twice"), set()
    twice.connect("button-press-event", lambda _, event: stamps.add(event.time))
    parts += [combo, twice]
window = put(Gtk.Window(title="Parts", default_width=360), column(*parts))
run(window, {"stamps": lambda: len(stamps)})
