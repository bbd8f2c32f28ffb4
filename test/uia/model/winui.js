// WinUI, after the automation peers in microsoft/microsoft-ui-xaml.
import { button, checkBox, dropDown, menuItem, rowBox, textField } from './controls.js';
import { node } from './program.js';

/** `FrameworkElementAutomationPeer` clips a rect, which leaves nothing of one that is out of view. */
export const WINUI = {
  id: 'XAML',
  tellPlace: (_whole, shown, own) => ({
    BoundingRectangle: shown ?? [0, 0, 0, 0],
    IsOffscreen: !shown && !own.neverOffscreen,
  }),
};

/** A popup's window has no provider: its content is in the main window's tree. */
const windowed = () => node('Pane', 'PopupHost', null, { hasProvider: false });

/** `ComboBoxAutomationPeer` has no Value unless it is editable. While it is open it has its items, and a layer that dismisses them. */
function comboBox(program, name, box, names, popupRoot) {
  const dismiss = node('Button', 'Close', [0, 0, 600, 420], { isFixed: true, AutomationId: 'Light Dismiss' });
  return node('ComboBox', name, box, dropDown(program, box, names, { popupRoot }), {
    get children() {
      return this.isOpen ? [...this.options, dismiss] : [];
    },
    get selection() {
      return [{ Name: names[this.chosen], isVirtual: true }];
    },
  });
}

export function winUiPage(program) {
  const settings = Array.from({ length: 20 }, (_, i) =>
    node('Button', `Setting ${i}`, rowBox([300, 30, 200], i), button(program, `Setting ${i}`)),
  );
  // An inner list that is out of view does not call itself off the screen (issue 2036).
  const inner = node('Button', 'Forget', [300, 430, 200, 20], button(program, 'Forget'), { neverOffscreen: true });
  const devices = node('Group', 'Devices', [300, 430, 200, 20], { children: [inner] });
  const edit = menuItem(program, 'Edit', [0, 0, 50, 20], { Undo: null, Find: { Next: null } }, { popupRoot: windowed });
  const children = [
    node('MenuBar', '', [0, 0, 600, 20], { children: [edit] }),
    comboBox(program, 'Theme', [10, 30, 150, 24], ['Light', 'Dark', 'System'], () => null),
    comboBox(
      program,
      'Font',
      [10, 380, 150, 24],
      ['Arial', 'Calibri', 'Consolas', 'Georgia', 'Impact', 'Segoe', 'Tahoma'],
      windowed,
    ),
    node('Button', 'Wrap', [10, 140, 60, 20], checkBox(), { ClassName: 'ToggleSwitch' }),
    node('Edit', 'Notes', [10, 170, 150, 60], textField(program, '', { multiline: true, lineBreak: '\r' })),
    node('Window', 'Popup', [10, 240, 100, 20], { ClassName: 'Popup', IsDialog: false }),
    node('Window', 'Save changes?', [10, 270, 100, 20], { ClassName: 'Popup', IsDialog: true }),
    node('Pane', '', [300, 30, 200, 100], {
      scrollY: 0,
      ScrollVerticallyScrollable: true,
      children: [...settings, devices],
    }),
  ];
  return node('Window', 'Settings', [0, 0, 600, 420], { children });
}

/**
 * Windows 11's Notepad, whose editor is a classic control that its provider calls a Document. It repeats the character
 * before when two come too quickly (rustdesk 15243). The traits are those that `elements/controls.ts` gives its class.
 */
export function notepad(program) {
  const EDITOR = 0x9001;
  const field = textField(program, 'old', { multiline: true, lineBreak: '\r' });
  let last = { text: '', t: -Infinity };
  function onText(text, t) {
    this.insert(t - last.t < 25 ? last.text : text);
    last = { text, t };
  }
  const classic = { role: 'textbox', name: '', states: { multiline: true }, traits: { typingDelayMs: 40 } };
  program.controls.set(EDITOR, classic);
  const told = { FrameworkId: 'Win32', ClassName: 'RichEditD2DPT', NativeWindowHandle: EDITOR, onText };
  program.editor = node('Document', 'Text editor', [0, 40, 600, 380], field, told);
  return node('Window', 'Notepad', [0, 0, 600, 420], { children: [program.editor] });
}
