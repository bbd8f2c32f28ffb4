"""Fields and lists of Qt that take more than one text or one click. The argument is Qt's major version."""
import importlib
import sys

from serve import answer

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])
window = W.QWidget(windowTitle="Fields")
form = W.QFormLayout(window)


def add(label, field):
    form.addRow(f"&{label}", field)
    field.setAccessibleName(label)
    field.setObjectName(label)
    return field


unit, city, many = add("Unit", W.QComboBox()), add("City", W.QComboBox(editable=True)), add("Many", W.QListWidget())
unit.addItems(["mW", "kW", "MW"])
city.addItems(["Oslo", "Rome", "Bern"])
city.setEditText("Rome")
many.addItems(["Oslo", "Rome", "Bern", "Bonn"])
many.setSelectionMode(W.QAbstractItemView.SelectionMode.ExtendedSelection)
for i in (0, 2):
    many.item(i).setSelected(True)
formats = {"Date": "yyyy-MM-dd", "Short": "M/d/yyyy", "Long": "d MMM yyyy", "Time": "h:mm AP"}
dates = {label: add(label, W.QDateTimeEdit(Core.QDateTime(2020, 2, 29, 9, 5), displayFormat=shown)) for label, shown in formats.items()}
dates["Short"].setCalendarPopup(True)


def state():
    return {
        "Unit": unit.currentText(),
        "City": city.currentIndex(),
        "Many": sorted(item.text() for item in many.selectedItems()),
        **{label: field.dateTime().toString(formats[label]) for label, field in dates.items()},
    }


notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read)
notifier.activated.connect(lambda: answer({"state": state, "sync": lambda: None}))
window.show()
app.exec()
