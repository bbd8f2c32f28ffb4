"""A Qt window that is one tab widget, or one table. The arguments are Qt's major version, and "tabs" or "table"."""
import importlib
import sys

from serve import answer, report

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])
if sys.argv[2] == "tabs":
    window = W.QTabWidget()
    for i in range(12):
        window.addTab(W.QLabel(f"Page {i}"), f"Tab {i}")
else:
    window = W.QTableWidget(100, 1)
    for i in range(100):
        window.setItem(i, 0, W.QTableWidgetItem(f"Cell {i}"))
    window.clicked.connect(lambda index: report("clicked", name=index.data()))

commands = {"current": lambda: window.currentIndex(), "sync": lambda: None}
notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read)
notifier.activated.connect(lambda: answer(commands))
window.setWindowTitle("Scrolling")
window.resize(300, 200)
window.show()
app.exec()
