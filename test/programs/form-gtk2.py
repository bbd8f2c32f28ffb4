"""A form in GTK 2, which has no binding for Python 3."""
import ctypes
from ctypes import byref, c_int, c_void_p

library, named = ctypes.CDLL("libgtk-x11-2.0.so.0"), {}


def gtk(name, *args):
    function = getattr(library, f"gtk_{name}")
    function.restype = c_void_p
    return c_void_p(function(*(each.encode() if isinstance(each, str) else each for each in args)))


def labelled(kind, label):
    named[label] = gtk(f"{kind}_new_with_label", label)
    return named[label]


def filled(container, *children):
    for child in children:
        gtk("container_add", container, child)
    return container


def true_rects():
    for name, widget in named.items():
        x, y, size = c_int(), c_int(), (c_int * 4)()
        gtk("widget_get_allocation", widget, size)
        if library.gtk_widget_get_mapped(widget):
            gtk("widget_translate_coordinates", widget, gtk("widget_get_toplevel", widget), 0, 0, byref(x), byref(y))
            yield name, x.value, y.value, size[2], size[3]


gtk("init", None, None)
window, file, entry = gtk("window_new", 0), labelled("menu_item", "File"), gtk("entry_new")
gtk("window_set_title", window, "Form")
gtk("menu_item_set_submenu", file, filled(gtk("menu_new"), labelled("menu_item", "Open"), labelled("menu_item", "Quit")))
gtk("entry_set_text", entry, "Lund")
label, gift, greyed = gtk("label_new", "City"), labelled("check_button", "Gift"), labelled("button", "Greyed")
gtk("label_set_mnemonic_widget", label, entry)
gtk("toggle_button_set_active", gift, 1)
gtk("widget_set_sensitive", greyed, 0)
pane, lines = gtk("scrolled_window_new", None, None), (labelled("button", f"Line {i}") for i in range(20))
gtk("scrolled_window_add_with_viewport", pane, filled(gtk("vbox_new", 0, 0), *lines))
gtk("widget_set_size_request", pane, 240, 100)
filled(window, filled(gtk("vbox_new", 0, 4), filled(gtk("menu_bar_new"), file), label, entry, gift, greyed, pane))
gtk("widget_show_all", window)
gtk("main")
