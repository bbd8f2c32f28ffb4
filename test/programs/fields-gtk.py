"""A list whose options differ only in case, and an entry for a date, in GTK 3."""
import datetime

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk
from gtk_compat import column, name, put, run

unit = name(Gtk.ComboBoxText(), "Unit")
for text in ("mW", "kW", "MW"):
    unit.append_text(text)
unit.set_active(0)

date = name(Gtk.Entry(text="29.02.2020"), "Date")


def state():
    day = datetime.datetime.strptime(date.get_text(), "%d.%m.%Y").date()
    return {"Unit": unit.get_active_text(), "Date": day.isoformat()}


run(put(Gtk.Window(title="Fields"), column(unit, date)), {"state": state})
