"""Controls of Qt whose parts are not in its tree. The argument is Qt's major version."""
import importlib
import sys

from serve import answer, report

W, Core = (importlib.import_module(f"PyQt{sys.argv[1]}.{name}") for name in ("QtWidgets", "QtCore"))
app = W.QApplication([])


def tell(name):
    return lambda value=None: report("clicked", name=f"{name} {value}")


tabs = W.QTabBar(tabsClosable=True, expanding=False)
for name in ("a", "b.txt"):
    tabs.addTab(name)
tabs.currentChanged.connect(tell("tab"))
tabs.tabCloseRequested.connect(tell("close"))

group = W.QGroupBox("Extras", checkable=True, checked=False, toggled=tell("group"), minimumHeight=80)
W.QVBoxLayout(group).addWidget(W.QLabel("Inside"))

editor, encoding = W.QLineEdit(accessibleName="Editor", textChanged=tell("text")), W.QPushButton("Encoding")
encoding.setFocusProxy(editor)
page = W.QSpinBox(accessibleName="Page", suffix=" / 12", maximum=12, keyboardTracking=False, valueChanged=tell("page"))

dials = W.QWidget()
stack = W.QVBoxLayout(dials)
for _ in range(4):
    stack.addWidget(W.QDial(value=50, minimumHeight=90, valueChanged=tell("dial")))
stack.addWidget(W.QPushButton("Far", clicked=lambda: report("clicked", name="Far")))
pane = W.QScrollArea(widgetResizable=True, maximumHeight=150)
pane.setWidget(dials)

window = W.QWidget(windowTitle="Parts")
column = W.QVBoxLayout(window)
for widget in (tabs, group, page, editor, encoding, pane):
    column.addWidget(widget)
window.show()

lonely = W.QSpinBox(accessibleName="Lonely", keyboardTracking=False, windowTitle="Lonely")
commands = {"showLonely": lonely.show, "sync": lambda: None}
notifier = Core.QSocketNotifier(0, Core.QSocketNotifier.Type.Read, activated=lambda: answer(commands))
app.exec()
