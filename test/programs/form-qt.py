"""The form of form-gtk.py, in Qt 5."""
import sys

from PyQt5 import QtWidgets as W
from PyQt5.QtCore import QPoint, QSocketNotifier
from serve import answer, report


def button(name):
    return W.QPushButton(name, clicked=lambda: report("clicked", name=name))


def ask():
    dialog, confirm = W.QDialog(window, windowTitle="Question", modal=True), button("Send")
    confirm.clicked.connect(dialog.accept)
    W.QVBoxLayout(dialog).addWidget(confirm)
    dialog.show()


app = W.QApplication([])
window = W.QMainWindow(windowTitle="Form")
window.menuBar().addMenu("&File").addMenu("Recent").addAction("Notes", lambda: report("clicked", name="Notes"))
window.setCentralWidget(W.QWidget())
form, colour, rows = W.QFormLayout(window.centralWidget()), W.QComboBox(), W.QWidget()
colour.addItems(["Red", "Green"])
colour.currentTextChanged.connect(lambda name: report("clicked", name=name))
form.addRow("&Email", W.QLineEdit())
form.addRow("&Password", W.QLineEdit("hidden", echoMode=W.QLineEdit.Password))
form.addRow("&Colour", colour)
column, scroller, send = W.QVBoxLayout(rows), W.QScrollArea(maximumHeight=80), button("Send")
for i in range(int(sys.argv[1])):
    column.addWidget(button(f"Row {i}"))
scroller.setWidget(rows)
for widget in (scroller, send, W.QPushButton("Ask", clicked=ask)):
    form.addRow(widget)
window.show()


def rect_of_send():
    corner, scale = send.mapTo(window, QPoint()), window.devicePixelRatio()
    left, top = corner.x(), corner.y()
    return [left * scale, top * scale, (left + send.width()) * scale - 1, (top + send.height()) * scale - 1]


commands = {"enable": send.setEnabled, "show": send.setVisible, "rectOfSend": rect_of_send, "sync": lambda: None}
notifier = QSocketNotifier(0, QSocketNotifier.Read, activated=lambda: answer(commands))
app.exec_()
