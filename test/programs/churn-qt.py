"""Widgets of Qt that change under an action. The argument is Qt's major version."""
import importlib
import random
import sys

from serve import answer, report

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])
window = W.QWidget(windowTitle="Churn")
layout = W.QVBoxLayout(window)

danger = W.QPushButton("Delete all", clicked=lambda: report("clicked", name="Delete all"))
pin = W.QLineEdit(accessibleName="PIN", echoMode=W.QLineEdit.EchoMode.Password)
pin.textChanged.connect(lambda text: len(text) == 3 and danger.setFocus())
layout.addWidget(pin)
layout.addWidget(danger)

labels = [W.QLabel(fruit) for fruit in ("Apple", "Kiwi", "Mango", "Plum")]
for label in labels:
    row = W.QGroupBox(accessibleName="Row")
    line = W.QHBoxLayout(row)
    line.addWidget(label, 1)
    line.addWidget(W.QPushButton("Delete", clicked=lambda _, label=label: report("clicked", name=label.text())))
    layout.addWidget(row)


def recycle():
    """Gives each row the text of the next, as a virtual list does when it scrolls."""
    texts = [label.text() for label in labels]
    for label, text in zip(labels, texts[1:] + texts[:1]):
        label.setText(text)


def churn(least_ms, most_ms):
    Core.QTimer.singleShot(random.randint(least_ms, most_ms), lambda: (recycle(), churn(least_ms, most_ms)))


commands = {"recycle": recycle, "churn": churn, "state": lambda: {"pin": pin.text()}, "sync": lambda: None}
notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read)
notifier.activated.connect(lambda: answer(commands))
window.show()
app.exec()
