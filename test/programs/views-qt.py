"""Views of Qt that act on a click. The argument is Qt's major version."""
import importlib
import sys

from serve import answer, report

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])
window = W.QWidget(windowTitle="Views")
layout = W.QVBoxLayout(window)
layout.addWidget(W.QLineEdit())

items, nodes, cells = W.QListWidget(), W.QTreeWidget(), W.QTableWidget(40, 2)
for i in range(40):
    items.addItem(f"Item {i}")
    for column, side in enumerate(("Left", "Right")):
        cells.setItem(i, column, W.QTableWidgetItem(f"{side} {i}"))
W.QTreeWidgetItem(W.QTreeWidgetItem(nodes, ["Fruit"]), ["Kiwi"])
nodes.expandAll()
for view in (items, nodes, cells):
    view.clicked.connect(lambda index: report("clicked", name=index.data()))
    layout.addWidget(view)

commands = {"current": lambda: app.focusWidget().currentIndex().data(), "sync": lambda: None}
notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read)
notifier.activated.connect(lambda: answer(commands))
window.show()
app.exec()
