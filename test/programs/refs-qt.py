# A tree whose first row can be dropped, a table, and a list of icons. Clicks in the tree and the headers go to the file in the first argument.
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


class FilterHeader(W.QHeaderView):
    """A header with a field below its label."""

    def __init__(self):
        super().__init__(QtCore.Qt.Horizontal)
        self.setSectionsClickable(True)
        self.setFixedHeight(70)
        self.sectionClicked.connect(lambda: print("price", file=log))
        W.QLineEdit(self).setGeometry(0, 22, 100, 48)

    def updateGeometries(self):
        self.setViewportMargins(0, 0, 0, 48)
        super().updateGeometries()


table = W.QTableWidget(2, 1)
table.setHorizontalHeader(FilterHeader())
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
