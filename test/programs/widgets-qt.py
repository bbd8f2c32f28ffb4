"""Widgets that lie over each other, in Qt 5 or 6. The argument is Qt's major version."""
import importlib
import sys

from serve import answer, report

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])
window = W.QWidget(windowTitle="Widgets")
column = W.QVBoxLayout(window)


def button(name, *parent):
    return W.QPushButton(name, *parent, clicked=lambda: report("clicked", name=name))


PER_PIXEL = W.QAbstractItemView.ScrollMode.ScrollPerPixel
HEADINGS = ["Hidden", *(f"Heading {i}" for i in range(1, 9))]
table = W.QTableWidget(20, len(HEADINGS), maximumHeight=135, verticalScrollMode=PER_PIXEL, horizontalScrollMode=PER_PIXEL)
table.setHorizontalHeaderLabels(HEADINGS)
table.hideColumn(0)
for i in range(20):
    table.setItem(i, 1, W.QTableWidgetItem(f"Row {i}"))
table.itemClicked.connect(lambda item: report("clicked", name=item.text()))
table.horizontalHeader().sectionClicked.connect(lambda i: report("clicked", name=HEADINGS[i]))
area = W.QMdiArea(minimumHeight=160)
front, back = area.addSubWindow(button("Erase all")), area.addSubWindow(button("Save"))
for title, each in (("Front", front), ("Back", back)):
    each.setWindowTitle(title)
    each.setGeometry(10, 10, 200, 100)
combo = W.QComboBox(maximumWidth=90)
combo.addItems(["Short", "An option that is far wider than the list that shows it"])
combo.currentTextChanged.connect(lambda name: report("clicked", name=name))
spin = W.QSpinBox(accessibleName="Count", maximumWidth=36, value=5, valueChanged=lambda _: report("clicked", name="Count changed"))
group = W.QGroupBox("Address")
W.QVBoxLayout(group).addWidget(W.QLineEdit("Lund", accessibleName="Town"))


class Icons(W.QListWidget):
    """As in a file manager, an item takes a press only in a part of its box."""

    def indexAt(self, point):
        return super().indexAt(point) if 42 <= point.y() < 52 else Core.QModelIndex()


icons = Icons(minimumHeight=70, maximumHeight=70, itemClicked=lambda item: report("clicked", name=item.text()))
W.QListWidgetItem("Icon", icons).setSizeHint(Core.QSize(100, 60))
ownerless = W.QDialog()
choice = W.QComboBox(ownerless, accessibleName="Choice", currentTextChanged=lambda name: name == "Two" and report("clicked", name=name))
choice.addItems(["One", "Two"])
for widget in (table, area, combo, spin, group, icons, button("Don’t")):
    column.addWidget(widget)
window.show()
area.setActiveSubWindow(front)

commands = {"scrollTable": table.verticalScrollBar().setValue, "moveFront": front.move, "openOwnerless": ownerless.show, "sync": lambda: None}
notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read, activated=lambda: answer(commands))
app.exec()
