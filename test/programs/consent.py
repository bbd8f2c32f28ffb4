"""Answers the consent dialog of the test's own portal over AT-SPI, as its user would with the mouse."""
import time

from gi.repository import Gio, GLib
from serve import answer

CHECK_BOX, LIST, BUTTON, TOGGLE_BUTTON = 7, 31, 43, 62
CHECKED, PRESSED, SHOWING = 1 << 4, 1 << 20, 1 << 25


def call(connection, ref, method, signature=None, *args):
    interface, member = method.rsplit(".", 1)
    values = signature and GLib.Variant(f"({signature})", args)
    return connection.call_sync(*ref, interface, member, values, None, 0, 10_000, None).unpack()[0]


address = call(Gio.bus_get_sync(Gio.BusType.SESSION), ("org.a11y.Bus", "/org/a11y/bus"), "org.a11y.Bus.GetAddress")
bus = Gio.DBusConnection.new_for_address_sync(address, Gio.DBusConnectionFlags(1 | 8), None, None)


def ask(ref, method, *args):
    return call(bus, ref, f"org.a11y.atspi.{method}", *args)


def name_of(ref):
    return call(bus, ref, "org.freedesktop.DBus.Properties.Get", "ss", "org.a11y.atspi.Accessible", "Name")


def below(ref):
    return [each for child in ask(ref, "Accessible.GetChildren") for each in (child, *below(child))]


def dialog():
    for program in ask(("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"), "Accessible.GetChildren"):
        for window in ask(program, "Accessible.GetChildren") if "portal-" in name_of(program) else []:
            if ask(window, "Accessible.GetState")[0] & SHOWING:
                return window
    return None


def is_asking():
    try:
        return dialog() is not None
    except GLib.Error:
        return False


def has_monitors(ref):
    return "org.a11y.atspi.Selection" in ask(ref, "Accessible.GetInterfaces")


def is_checked(ref):
    return bool(ask(ref, "Accessible.GetState")[0] & (CHECKED | PRESSED))


def choose(button, interaction):
    parts = [(ask(ref, "Accessible.GetRole"), ref) for ref in below(dialog())]
    for role, ref in parts:
        if role == LIST and "portal-gnome" in name_of(ask(ref, "Accessible.GetApplication")) and has_monitors(ref):
            for i in range(1, len(ask(ref, "Accessible.GetChildren"))):
                ask(ref, "Selection.SelectChild", "i", i)
    # GNOME 48 has a switch inside a row that calls itself one too, so the innermost goes first. Its monitors are toggle buttons.
    for role, ref in reversed(parts):
        is_monitor = role == TOGGLE_BUTTON and "portal-gnome" in name_of(ask(ref, "Accessible.GetApplication"))
        if (is_monitor or role == CHECK_BOX and interaction) and not is_checked(ref):
            ask(ref, "Action.DoAction", "i", 0)
            while not is_checked(ref):
                time.sleep(0.01)
    return ask(next(ref for role, ref in parts if role == BUTTON and button in name_of(ref)), "Action.DoAction", "i", 0)


commands = {"isAsking": is_asking, "choose": choose}
while answer(commands):
    pass
