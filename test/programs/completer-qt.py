"""A field whose list of completions has the keyboard while it is typed in."""
from PyQt6.QtCore import QSocketNotifier, Qt
from PyQt6.QtWidgets import QApplication, QCompleter, QLineEdit
from serve import answer

app = QApplication([])
field = QLineEdit(windowTitle="Completer", accessibleName="Town")
completer = QCompleter(["New York City", "New Delhi"], caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
field.setCompleter(completer)
field.show()
notifier = QSocketNotifier(0, QSocketNotifier.Type.Read)
notifier.activated.connect(lambda: answer({"text": field.text, "isOpen": completer.popup().isVisible}))
app.exec()
