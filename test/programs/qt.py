"""A Qt 5 program with the same widgets as gtk.py."""
from PyQt5 import QtWidgets as W
from PyQt5.QtCore import QSocketNotifier, Qt
from serve import answer, report

app = W.QApplication(["toolkit"])
widgets = {}
items = {}


def button(name, then=None):
    widget = widgets[name] = W.QPushButton(name)
    widget.clicked.connect(lambda: (report("clicked", name=name), then and then()))
    return widget


def item(menu, name):
    items[name] = (menu, menu.addAction(name, lambda: report("clicked", name=name)))


def submenu(menu, name):
    inner = menu.addMenu(name)
    items[name] = (menu, inner.menuAction())
    return inner


def open_dialog(modality=Qt.ApplicationModal):
    dialog = W.QDialog(window, windowTitle="Question", windowModality=modality)
    W.QVBoxLayout(dialog).addWidget(button("Done", dialog.accept))
    dialog.show()


def open_sibling():
    button("Other").setWindowTitle("Sibling")
    widgets["Other"].resize(200, 100)
    widgets["Other"].show()


def rect_of(name):
    widget, action = items.get(name) or (widgets[name], None)
    if not widget.isVisible():
        return None
    area = widget.actionGeometry(action) if action else widget.rect()
    area = area.translated(widget.mapTo(widget.window(), widget.rect().topLeft())).adjusted(4, 4, -4, -4)
    return {"left": area.left(), "top": area.top(), "right": area.right(), "bottom": area.bottom()}


window = W.QMainWindow(windowTitle="Toolkit")
first = submenu(window.menuBar(), "File")
more = submenu(first, "More")
for i in range(14):
    item(more, f"Entry {i}")
for i in range(8):
    item(first, f"A rather long command {i}")
item(submenu(window.menuBar(), "Edit"), "Unwanted")
field = widgets["Field"] = W.QLineEdit()
combo = widgets["Combo"] = W.QComboBox()
combo.addItems(["Red", "Green"])
check = widgets["Check"] = W.QCheckBox("Check", checked=True)
window.setCentralWidget(W.QWidget())
box = W.QVBoxLayout(window.centralWidget())
for child in (field, combo, button("Ask", open_dialog), button("Tip"), button("Below"), check):
    box.addWidget(child)
box.addStretch()
box.addWidget(button("Plain"))
widgets["Tip"].setToolTip("A tip\nof several\nlines")
window.resize(420, 320)
window.show()

commands = {
    "rectOf": rect_of,
    "text": field.text,
    "openSibling": open_sibling,
    "openSheet": lambda: open_dialog(Qt.WindowModal),
    "openDialog": open_dialog,
    "setStates": lambda on: (widgets["Plain"].setEnabled(on), check.setChecked(on)),
    "sync": lambda: None,
}
notifier = QSocketNotifier(0, QSocketNotifier.Read, activated=lambda: answer(commands))
app.exec_()
