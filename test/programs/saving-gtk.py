# A window that writes a file late. The arguments are when (click or close), how, after how many seconds, and the file.
import sys
import threading
import time

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk

when, how, seconds, path = sys.argv[1], sys.argv[2], float(sys.argv[3]), sys.argv[4]


def save():
    with open(path, "w") as file:
        file.write("saved")
    if when == "close":
        GLib.idle_add(Gtk.main_quit)


def sleep():
    time.sleep(seconds)
    save()


def compute():
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass
    save()


def ask():
    Gtk.MessageDialog(transient_for=window, modal=True, title="Unsaved work", text="Save?").show()


WAYS = {
    "timer": lambda: GLib.timeout_add(int(seconds * 1000), save),
    "sleeping thread": lambda: threading.Thread(target=sleep, daemon=True).start(),
    "busy thread": lambda: threading.Thread(target=compute, daemon=True).start(),
    "blocked handler": lambda: (threading.Event().wait(seconds), save()),
    "question": ask,
    "nothing": lambda: None,
}

window = Gtk.Window(title="Saving")
button = Gtk.Button(label="Save")
window.add(button)
if when == "click":
    button.connect("clicked", lambda _: WAYS[how]())
    window.connect("destroy", Gtk.main_quit)
else:
    window.connect("delete-event", lambda *_: (WAYS[how](), True)[1])
window.show_all()
Gtk.main()
