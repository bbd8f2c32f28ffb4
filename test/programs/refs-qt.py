# A tree whose first row can be dropped, a table, and a list of icons. Clicks in the tree go to the file in the first argument.
import sys

from PyQt5 import QtCore, QtWidgets as W

app = W.QApplication([])
log = open(sys.argv[1], "w", buffering=1)

tree = W.QTreeWidget()
tree.setHeaderLabels(["Fruit"])
for name in ["Kiwi", "Lime", "Plum"]:
    W.QTreeWidgetItem(tree, [name])
tree.itemClicked.connect(lambda item: print(item.text(0), file=log))
tree.header().setSectionsClickable(True)
tree.header().sectionClicked.connect(lambda: print("header", file=log))
drop = W.QPushButton("Drop the first", clicked=lambda: tree.takeTopLevelItem(0))

table = W.QTableWidget(2, 1)
table.setHorizontalHeaderLabels(["Price"])
icons = W.QListWidget(viewMode=W.QListView.IconMode, gridSize=QtCore.QSize(70, 60))
icons.addItems([f"Icon {i}" for i in range(400)])
icons.setFixedSize(460, 130)

window = W.QWidget(windowTitle="Refs")
layout = W.QVBoxLayout(window)
for widget in [tree, drop, table, icons]:
    layout.addWidget(widget)
window.show()
app.exec_()
