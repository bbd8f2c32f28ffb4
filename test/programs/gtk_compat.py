"""The calls that differ between GTK 3 and GTK 4."""
from gi.repository import GLib, Gtk
from serve import answer, report

IS_3 = Gtk.get_major_version() == 3


def put(parent, child):
    if IS_3:
        parent.add(child)
        child.show_all()
    else:
        (parent.append if isinstance(parent, (Gtk.Box, Gtk.ListBox)) else parent.set_child)(child)
    return parent


def box(orientation, children):
    parent = Gtk.Box(orientation=orientation, spacing=4)
    for child in children:
        put(parent, child)
    return parent


def column(*children):
    return box("vertical", children)


def row(*children):
    return box("horizontal", children)


def name(widget, text):
    if IS_3:
        widget.get_accessible().set_name(text)
    else:
        widget.update_property([Gtk.AccessibleProperty.LABEL], [text])
    return widget


def button(label, **properties):
    widget = Gtk.Button(label=label, **properties)
    widget.connect("clicked", lambda _: report("clicked", name=label))
    return widget


def run(window, commands):
    window.show_all() if IS_3 else window.present()
    commands["sync"] = lambda: None
    GLib.io_add_watch(0, GLib.PRIORITY_LOW, GLib.IO_IN | GLib.IO_HUP, lambda *_: answer(commands))
    GLib.MainLoop().run()
