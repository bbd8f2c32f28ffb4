"""Very many siblings, and widgets that are set on cells and items, in Qt. The argument is Qt's major version."""
import importlib
import sys

from serve import answer, report

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])


def button(name, *parent):
    return W.QPushButton(name, *parent, clicked=lambda: report("clicked", name=name))


crowd = W.QWidget(minimumWidth=750, minimumHeight=350)
for i in range(210):
    button(f"B{i}", crowd).setGeometry(50 * (i % 15), 25 * (i // 15), 50, 25)
button("Lid", crowd).setGeometry(0, 0, 50, 25)

table = W.QTableWidget(1, 5, maximumHeight=80, itemClicked=lambda item: report("clicked", name=item.text()))
for i, name in enumerate(("Plain", "Under a button", "Under a label", "Beside a button", "Under a hidden button")):
    table.setItem(0, i, W.QTableWidgetItem(name))
holder, gone = W.QWidget(), W.QWidget()
button("Small", holder).setGeometry(20, 0, 80, 30)
button("Hidden", gone).hide()
for i, widget in enumerate((button("Erase"), W.QLabel("Note"), holder, gone), 1):
    table.setCellWidget(0, i, widget)
items = W.QListWidget(maximumHeight=70, itemClicked=lambda item: report("clicked", name=item.text()))
items.addItems(["Free", "Under a field"])
items.setItemWidget(items.item(1), W.QLineEdit(accessibleName="Remark"))

window = W.QWidget(windowTitle="Crowd")
column = W.QVBoxLayout(window)
for widget in (crowd, table, items, W.QComboBox(accessibleName="Empty")):
    column.addWidget(widget)
window.show()
notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read, activated=lambda: answer({"sync": lambda: None}))
app.exec()
