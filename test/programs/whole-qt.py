"""A program of Qt 6 that starts with a dialog, and has menus, a tree and file dialogs. It logs to the file of its argument."""
import sys

from PyQt6 import QtCore, QtWidgets as W

app = W.QApplication([])
window = W.QMainWindow(windowTitle="Whole")
DIALOGS = {
    "Open…": lambda: W.QFileDialog.getOpenFileName(window)[0],
    "Save As…": lambda: W.QFileDialog.getSaveFileName(window)[0],
    "Folder…": lambda: W.QFileDialog.getExistingDirectory(window),
}


def log(line):
    with open(sys.argv[1], "a", encoding="utf-8") as file:
        print(line, file=file)


def fill(menu, entries):
    for entry in entries:
        if isinstance(entry, str):
            menu.addAction(entry, lambda entry=entry: log(DIALOGS[entry]() if entry in DIALOGS else entry))
        else:
            fill(menu.addMenu(entry[0]), entry[1])
    return menu


tree = W.QTreeWidget()
tree.setHeaderLabels(["Name", "Price"])
fruit = W.QTreeWidgetItem(tree, ["Fruit", ""])
W.QTreeWidgetItem(W.QTreeWidgetItem(fruit, ["Citrus", ""]), ["Lime", "0.50"])
W.QTreeWidgetItem(fruit, ["Kiwi", "3.20"])
tree.clicked.connect(lambda: app.mouseButtons() == QtCore.Qt.MouseButton.NoButton and log("activated"))
tree.itemExpanded.connect(lambda item: log(f"expanded {item.text(0)}"))
tree.itemCollapsed.connect(lambda item: log(f"collapsed {item.text(0)}"))
tree.setContextMenuPolicy(QtCore.Qt.ContextMenuPolicy.ActionsContextMenu)
fill(tree, ["Eat"])

fill(window.menuBar(), [("File", [*DIALOGS, "Quit"]), ("View", ["Plain", ("View", ["Large", "Small"])])])
more = W.QToolButton(text="More", popupMode=W.QToolButton.ToolButtonPopupMode.MenuButtonPopup, clicked=lambda: log("More"))
more.setMenu(fill(W.QMenu(more), ["About"]))
palette = W.QWidget(window, QtCore.Qt.WindowType.Tool, windowTitle="Tools")
W.QLabel("Hammer", palette)
bar = window.addToolBar("Bar")
for widget in (more, W.QPushButton(toolTip="Show the tools", clicked=palette.show)):
    bar.addWidget(widget)
window.setCentralWidget(tree)

welcome = W.QMessageBox(windowTitle="Welcome")
welcome.addButton("Start", W.QMessageBox.ButtonRole.AcceptRole)
welcome.exec()
QtCore.QTimer.singleShot(700, window.show)
app.exec()
