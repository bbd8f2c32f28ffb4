"""An order form in GTK 3 or 4. The first argument is GTK's major version, and the second a file for the form's state."""
import os
import sys

import gi

gi.require_version("Gtk", f"{sys.argv[1]}.0")
from gi.repository import GLib, Gtk
from gtk_compat import IS_3, column, name, put, row
from orders import COUNTRIES, FRUITS, ROW_COUNT, SIZES, keep_saving

rows, lines, fired = Gtk.ListBox(), column(), []


def button(label, then):
    widget = Gtk.Button(label=label)
    widget.connect("clicked", lambda _: then())
    return widget


def combo(options, editable=False):
    if not IS_3 and not editable:
        widget = Gtk.DropDown.new_from_strings(options)
        widget.get_active_text = lambda: options[widget.get_selected()]
        return widget
    widget = Gtk.ComboBoxText(has_entry=editable, entry_text_column=0)
    for option in options:
        widget.append_text(option)
    widget.set_active(0)
    return widget


def labelled(label, field):
    return row(Gtk.Label(label=label, mnemonic_widget=field, width_chars=9), name(field, label))


def scrolled(child, label, height):
    return name(put(Gtk.ScrolledWindow(height_request=height), child), label)


fruits = list(FRUITS)
for fruit in FRUITS:
    item = Gtk.ListBoxRow()
    put(rows, put(item, row(Gtk.Label(label=fruit), button("Delete", lambda f=fruit, i=item: (fruits.remove(f), rows.remove(i))))))
volume = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 100, 1)
volume.set_hexpand(True)
trap = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 0, 100, 1)
trap.set_value(50)
trap.set_size_request(-1, 60)
put(lines, name(trap, "Trap"))
for i in range(ROW_COUNT):
    put(lines, button(f"Line {i}", lambda i=i: fired.append(f"Line {i}")))

customer, code, pin, city = Gtk.Entry(text="old"), Gtk.Entry(max_length=3), Gtk.Entry(visibility=False), Gtk.Entry()
words = Gtk.ListStore(str)
words.append(["Lundby"])
city.set_completion(Gtk.EntryCompletion(model=words, inline_completion=True, popup_completion=False))
city.get_completion().set_text_column(0)
notes, count = Gtk.TextView(hexpand=True), Gtk.SpinButton.new_with_range(0, 99, 1)
notes.get_buffer().set_text("one\ntwo")
size, country, tag = combo(SIZES), combo(COUNTRIES), combo(SIZES, True)
gift, rush = Gtk.CheckButton(label="Gift"), name(Gtk.Switch(), "Rush")
post = (Gtk.RadioButton if IS_3 else Gtk.CheckButton)(label="Post", active=True)
pickup = (Gtk.RadioButton if IS_3 else Gtk.CheckButton)(label="Pickup", group=post)
fields = dict(Customer=customer, Code=code, PIN=pin, City=city, Notes=notes, Count=count, Size=size, Country=country, Tag=tag, Volume=volume)
left = column(*(labelled(*field) for field in fields.items()), row(gift, rush, post, pickup), button("Order", lambda: fired.append("Order")))
right = column(rows, scrolled(lines, "Lines", 200))
right.set_size_request(220, -1)
window = put(Gtk.Window(title="Orders"), row(left, right))
window.connect("destroy" if IS_3 else "close-request", lambda _: loop.quit())
window.show_all() if IS_3 else window.present()
if "HIDDEN_ROWS" in os.environ:
    for line in lines.get_children()[2 : 2 + int(os.environ["HIDDEN_ROWS"])]:
        line.hide()


def state():
    return {
        **{label: fields[label].get_text() for label in ("Customer", "Code", "PIN", "City")},
        **{label: fields[label].get_active_text() for label in ("Size", "Country", "Tag")},
        "Notes": notes.get_buffer().props.text,
        "Count": count.get_value(),
        "Volume": volume.get_value(),
        "Trap": trap.get_value(),
        "Gift": gift.get_active(),
        "Rush": rush.get_active(),
        "Pickup": pickup.get_active(),
        "fruits": fruits,
        "fired": fired,
    }


GLib.timeout_add(30, keep_saving(state))
loop = GLib.MainLoop()
loop.run()
