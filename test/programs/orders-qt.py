"""The form of orders-gtk.py, in Qt 5 or 6."""
import importlib
import sys

from orders import COUNTRIES, FRUITS, ROW_COUNT, SIZES, keep_saving

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app, fired = W.QApplication([]), []
window = W.QWidget(windowTitle="Orders")
outer, form, right = W.QHBoxLayout(window), W.QFormLayout(), W.QVBoxLayout()
outer.addLayout(form)
outer.addLayout(right)


def combo(options, **properties):
    widget = W.QComboBox(**properties)
    widget.addItems(options)
    return widget


def slider(**properties):
    return W.QSlider(Core.Qt.Orientation.Horizontal, maximum=100, **properties)


completer = W.QCompleter(["Lundby"])
completer.setCompletionMode(W.QCompleter.CompletionMode.InlineCompletion)
fields = dict(
    Customer=W.QLineEdit("old", objectName="customer"),
    Code=W.QLineEdit(maxLength=3),
    PIN=W.QLineEdit(echoMode=W.QLineEdit.EchoMode.Password),
    City=W.QLineEdit(),
    Notes=W.QPlainTextEdit("one\ntwo", maximumHeight=60),
    Count=W.QSpinBox(),
    Size=combo(SIZES),
    Country=combo(COUNTRIES),
    Tag=combo(SIZES, editable=True),
    Volume=slider(),
)
fields["City"].setCompleter(completer)
for label, field in fields.items():
    form.addRow(label, field)
toggles = dict(Gift=W.QCheckBox("Gift"), Rush=W.QCheckBox("Rush"), Post=W.QRadioButton("Post", checked=True), Pickup=W.QRadioButton("Pickup"))
for toggle in toggles.values():
    form.addRow(toggle)
form.addRow(W.QPushButton("Order", clicked=lambda: fired.append("Order")))

fruits, table = list(FRUITS), W.QTableWidget(len(FRUITS), 2, maximumHeight=130)


def delete(fruit):
    table.removeRow(fruits.index(fruit))
    fruits.remove(fruit)


for i, fruit in enumerate(FRUITS):
    table.setItem(i, 0, W.QTableWidgetItem(fruit))
    table.setItem(i, 1, W.QTableWidgetItem("Delete"))
table.cellClicked.connect(lambda row, column: column == 1 and delete(fruits[row]))
lines, scroller, trap = W.QWidget(), W.QScrollArea(accessibleName="Lines", widgetResizable=True), slider(accessibleName="Trap", value=50, minimumHeight=60)
column = W.QVBoxLayout(lines)
column.addWidget(trap)
for i in range(ROW_COUNT):
    column.addWidget(W.QPushButton(f"Line {i}", clicked=lambda _, i=i: fired.append(f"Line {i}")))
scroller.setWidget(lines)
right.addWidget(table)
right.addWidget(scroller)
window.show()


def state():
    return {
        **{label: fields[label].text() for label in ("Customer", "Code", "PIN", "City")},
        **{label: fields[label].currentText() for label in ("Size", "Country", "Tag")},
        **{label: fields[label].value() for label in ("Count", "Volume")},
        **{label: toggles[label].isChecked() for label in ("Gift", "Rush", "Pickup")},
        "Notes": fields["Notes"].toPlainText(),
        "Trap": trap.value(),
        "fruits": fruits,
        "fired": fired,
    }


timer = Core.QTimer(interval=30, timeout=keep_saving(state))
timer.start()
app.exec()
