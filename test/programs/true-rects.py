"""Runs the program that the first argument names. At SIGUSR1 it reports where its toolkit has put each named widget.

A rect counts from the corner of the window that shows the widget. Qt runs GLib's main loop too.
"""
import os
import runpy
import signal
import sys

from gi.repository import GLib
from serve import report


def gtk3_rects(Gtk, widget):
    if not widget.get_mapped():
        return
    size, corner = widget.get_allocation(), widget.translate_coordinates(widget.get_toplevel(), 0, 0)
    if corner and isinstance(widget, (Gtk.Button, Gtk.MenuItem, Gtk.Entry, Gtk.Range, Gtk.ComboBox, Gtk.Switch)):
        yield widget.get_accessible().get_name(), *corner, size.width, size.height
    children = []
    if isinstance(widget, Gtk.Container):
        widget.forall(children.append)
    for child in children:
        yield from gtk3_rects(Gtk, child)


def gtk4_rects(Gtk, widget):
    if not widget.get_mapped():
        return
    is_item = widget.get_accessible_role() == Gtk.AccessibleRole.MENU_ITEM
    if is_item or isinstance(widget, (Gtk.Button, Gtk.CheckButton, Gtk.Label)):
        native, named = widget.get_native(), isinstance(widget, Gtk.Label) and widget.get_mnemonic_widget() or widget
        (_, box), (x, y) = named.compute_bounds(native), native.get_surface_transform()
        yield widget.props.text if is_item else widget.get_label(), box.get_x() + x, box.get_y() + y, box.get_width(), box.get_height()
    if not is_item and not isinstance(widget, (Gtk.Button, Gtk.CheckButton)):
        for child in widget:
            yield from gtk4_rects(Gtk, child)


def qt_rects(W, widget):
    def placed(name, within, rect):
        corner = within.mapTo(widget.window(), rect.topLeft())
        return name, corner.x(), corner.y(), rect.width(), rect.height()

    if not widget.isVisible():
        return
    yield placed(widget.text() if isinstance(widget, W.QAbstractButton) else widget.accessibleName(), widget, widget.rect())
    if isinstance(widget, (W.QMenu, W.QMenuBar)):
        yield from (placed(action.text(), widget, widget.actionGeometry(action)) for action in widget.actions())
    if isinstance(widget, W.QTabBar):
        yield from (placed(widget.tabText(i), widget, widget.tabRect(i)) for i in range(widget.count()))
    if isinstance(widget, (W.QTableView, W.QListView)):
        model = widget.model()
        columns = model.columnCount() if isinstance(widget, W.QTableView) else 1
        for index in (model.index(row, column) for row in range(model.rowCount()) for column in range(columns)):
            yield placed(index.data(), widget.viewport(), widget.visualRect(index))


def tell():
    Gtk = sys.modules.get("gi.repository.Gtk")
    W = sys.modules.get("PyQt5.QtWidgets") or sys.modules.get("PyQt6.QtWidgets")
    if W:
        found = [each for widget in W.QApplication.allWidgets() for each in qt_rects(W, widget)]
    elif Gtk:
        walk = gtk3_rects if Gtk.get_major_version() == 3 else gtk4_rects
        found = [each for window in Gtk.Window.list_toplevels() for each in walk(Gtk, window)]
    else:
        found = sys.modules["__main__"].true_rects()
    report("rects", rects=[each for each in found if each[0]])
    return True


GLib.unix_signal_add(GLib.PRIORITY_LOW, signal.SIGUSR1, tell)
# A toolkit warns of each question that does not fit an object, which would fill the pipe while nobody reads it.
sys.stderr = os.fdopen(os.dup(2), "w")
os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
sys.setrecursionlimit(5000)
del sys.argv[0]
runpy.run_path(os.path.join(os.path.dirname(__file__), f"{sys.argv[0]}.py"), run_name="__main__")
