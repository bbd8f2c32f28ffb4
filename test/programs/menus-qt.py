"""A context menu, tabs, disabled views and a file dialog in Qt. The argument is Qt's major version."""
import importlib
import sys

from serve import answer, report

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])
window = W.QMainWindow(windowTitle="Menus")


def add_action(menu, name):
    return menu.addAction(name, lambda: report("clicked", name=name))


context = W.QMenu(window)
context.addAction(add_action(window.menuBar().addMenu("Edit"), "Shared"))
context.addSeparator()
add_action(context, "Own")
add_action(context, "Greyed").setEnabled(False)
add_action(context.addMenu("More"), "Deep")
label = W.QLabel("Canvas", minimumHeight=60, contextMenuPolicy=Core.Qt.ContextMenuPolicy.CustomContextMenu)
label.customContextMenuRequested.connect(lambda at: context.popup(label.mapToGlobal(at)))

tabs = W.QTabBar(currentChanged=lambda i: i > 0 and report("clicked", name=tabs.tabText(i)))
for name in ("First", "Locked", "Last"):
    tabs.addTab(name)
tabs.setTabEnabled(1, False)

frozen, table = W.QGroupBox(enabled=False), W.QTableWidget(1, 2)
table.setHorizontalHeaderLabels(["Shown", "Put away"])
table.hideColumn(1)
table.setItem(0, 0, W.QTableWidgetItem("Ice"))
W.QVBoxLayout(frozen).addWidget(table)

grid = W.QTreeWidget(enabled=False, headerHidden=True)
grid.addTopLevelItem(W.QTreeWidgetItem(["Snow"]))
empty = W.QTableWidget(0, 1, accessibleName="Empty")
stiff, picker = W.QListWidget(enabled=False), W.QListWidget()
stiff.addItem("Frost")
picker.addItems(["Rain", "Hail"])
picker.item(1).setFlags(Core.Qt.ItemFlag.ItemIsSelectable)
picked = W.QLineEdit()


def pick(item):
    """Leaves the list and the focus as they were."""
    if not item.flags() & Core.Qt.ItemFlag.ItemIsEnabled:
        return
    picked.insert(item.text())
    picker.setCurrentRow(-1)
    picked.setFocus()
    report("clicked", name=item.text())


picker.itemClicked.connect(pick)
views = W.QWidget()
row = W.QHBoxLayout(views)
for view in (grid, empty, stiff, picker):
    row.addWidget(view)

window.setCentralWidget(W.QWidget())
column = W.QVBoxLayout(window.centralWidget())
for widget in (label, tabs, frozen, views, picked):
    column.addWidget(widget)
window.show()


def ask_for_file(folder):
    dialog = W.QFileDialog(window, "Keep as", f"{folder}/new.txt", acceptMode=W.QFileDialog.AcceptMode.AcceptSave)
    dialog.fileSelected.connect(lambda name: report("clicked", name=name))
    dialog.open()


commands = {"askForFile": ask_for_file, "sync": lambda: None}
notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read, activated=lambda: answer(commands))
app.exec()
