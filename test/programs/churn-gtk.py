"""Widgets of GTK that change under an action. The argument is GTK's major version."""
import random
import sys

import gi

gi.require_version("Gtk", f"{sys.argv[1]}.0")
from gi.repository import GLib, Gtk
from gtk_compat import button, column, name, put, row, run
from serve import report


def tell(text):
    report("clicked", name=text)


labels = [Gtk.Label(label=fruit, width_chars=8) for fruit in ("Apple", "Kiwi", "Mango", "Plum")]
fruits = Gtk.ListBox()
fruits.connect("row-activated", lambda *_: tell("activated"))
for label in labels:
    delete = Gtk.Button(label="Delete")
    delete.connect("clicked", lambda _, label=label: tell(label.get_text()))
    put(fruits, row(label, delete))


def recycle():
    """Gives each row the text of the next, as a virtual list does when it scrolls."""
    texts = [label.get_text() for label in labels]
    for label, text in zip(labels, texts[1:] + texts[:1]):
        label.set_text(text)


def recycle_on_hover():
    """Recycles once, when the pointer first comes onto a row's button."""
    armed = [True]
    for label in labels:
        label.get_parent().get_children()[1].connect("enter", lambda _: armed and (armed.pop(), recycle()))


def churn(least_ms, most_ms):
    GLib.timeout_add(random.randint(least_ms, most_ms), lambda: (recycle(), churn(least_ms, most_ms)) and False)


danger = button("Delete all")
pin = name(Gtk.Entry(visibility=False), "PIN")
pin.connect("changed", lambda _: len(pin.get_text()) == 3 and danger.grab_focus())
notes = name(Gtk.TextView(height_request=40), "Notes")
notes.get_buffer().set_text("kept")

holder = column()


def make_box(is_active):
    box = Gtk.CheckButton(label="Agree", active=is_active)
    box.connect("toggled", lambda _: GLib.idle_add(lambda: (holder.remove(box), make_box(box.get_active()), tell("made")) and False))
    put(holder, box)


make_box(False)


def text():
    buffer = notes.get_buffer()
    return buffer.get_text(buffer.get_start_iter(), buffer.get_end_iter(), True)


window = put(Gtk.Window(title="Churn", default_width=360), column(pin, danger, notes, fruits, holder))
run(
    window,
    {
        "recycle": recycle,
        "recycleOnHover": recycle_on_hover,
        "churn": churn,
        "state": lambda: {"pin": pin.get_text(), "notes": text(), "row": [each.get_parent().get_parent().has_focus() for each in labels]},
    },
)
