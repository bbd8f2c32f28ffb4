"""What GTK 4 tells wrongly: a grid and a list whose items keep old places, a stack's pages, a dialog and a drag's icon."""
import gi

gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, Gtk
from gtk_compat import button, column, put, row, run
from serve import report


def view(kind, prefix, **properties):
    factory = Gtk.SignalListItemFactory()
    factory.connect("setup", lambda _, item: item.set_child(Gtk.Label(height_request=40)))
    factory.connect("bind", lambda _, item: item.get_child().set_text(item.get_item().get_string()))
    model = Gtk.SingleSelection(model=Gtk.StringList.new([f"{prefix} {i}" for i in range(80)]))
    model.connect("notify::selected", lambda *_: report("clicked", name=model.get_selected_item().get_string()))
    return put(Gtk.ScrolledWindow(height_request=200, hexpand=True), kind(model=model, factory=factory, **properties))


window = Gtk.Window(title="Lists", default_width=500)
views = put(Gtk.Overlay(), row(view(Gtk.GridView, "Tile", min_columns=3, max_columns=3), view(Gtk.ListView, "Item")))
views.add_overlay(Gtk.Box(can_target=False))
stack = Gtk.Stack()
for label in ("First page", "Second page"):
    page = column(button(label))
    page.set_margin_start(150)
    page.set_margin_top(30)
    stack.add_named(page, label)
dialog = Gtk.Dialog(title="Question", transient_for=window, modal=True)
dialog.get_content_area().append(button("Answer"))
parcel, drag = Gtk.Label(label="Parcel", height_request=40, hexpand=True), Gtk.DragSource()
drag.set_content(Gdk.ContentProvider.new_for_value("parcel"))
drag.connect("drag-begin", lambda *_: drag.set_icon(Gtk.WidgetPaintable(widget=parcel), 20, 20))
parcel.add_controller(drag)
shelf, drop = Gtk.Label(label="Shelf", hexpand=True), Gtk.DropTarget.new(str, Gdk.DragAction.COPY)
drop.connect("drop", lambda _, value, *at: report("clicked", name=value) or True)
shelf.add_controller(drop)

put(window, column(views, stack, row(parcel, shelf)))
run(window, {"turnPage": lambda name="Second page": stack.set_visible_child_name(name), "ask": dialog.present})
