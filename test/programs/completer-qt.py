"""A field whose list of completions has the keyboard while it is typed in."""
from PyQt6.QtCore import QSocketNotifier, Qt
from PyQt6.QtWidgets import QApplication, QCompleter, QLineEdit, QVBoxLayout, QWidget
from serve import answer

app = QApplication([])
window = QWidget(windowTitle="Completer")
field = QLineEdit(accessibleName="Town")
QVBoxLayout(window).addWidget(field)
completer = QCompleter(["New York City", "New Delhi"], caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
field.setCompleter(completer)
window.show()
notifier = QSocketNotifier(0, QSocketNotifier.Type.Read)
notifier.activated.connect(lambda: answer({"text": field.text, "isOpen": completer.popup().isVisible}))
app.exec()
