// The file dialog in its Details view. Its source is closed: this follows the classes UIItemsView, UIItem and UIProperty, as public scripts show them.
import { ROW_PX, rowBox, textField } from './controls.js';
import { node } from './program.js';

const FIELD = 0x9001;

export const SHELL = {
  id: 'DirectUI',
  tellPlace: (_whole, shown) => ({ BoundingRectangle: shown ?? [0, 0, 0, 0], IsOffscreen: !shown }),
};

function itemsView(program, [x, y, width, height]) {
  const view = [x, y + ROW_PX, width, height - ROW_PX];
  const columns = ['Name', 'Size'];
  const columnBox = (top, i) => [x + (width / 2) * i, top, width / 2, ROW_PX];
  const files = Array.from({ length: 12 }, (_, row) => {
    const [texts, box] = [[`letter ${row}.txt`, `${row + 1} KB`], rowBox(view, row)];
    const told = (i) => ({ ClassName: 'UIProperty', ValueValue: texts[i], ValueIsReadOnly: i > 0 });
    return node('ListItem', texts[0], box, {
      ClassName: 'UIItem',
      children: columns.map((name, i) => node('Edit', name, columnBox(box[1], i), told(i))),
      get SelectionItemIsSelected() {
        return program.selected === texts[0];
      },
      onClick: () => void program.log.push(`selected ${(program.selected = texts[0])}`),
    });
  });
  const headers = columns.map((name, i) => node('SplitButton', name, columnBox(y, i), { isFixed: true }));
  const bar = node('Header', 'Header', [x, y, width, ROW_PX], { isFixed: true, children: headers });
  const told = { ClassName: 'UIItemsView', view, scrollY: 0, ScrollVerticallyScrollable: true };
  return node('List', 'Items View', [x, y, width, height], told, { children: [bar, ...files] });
}

/** Opens the dialog over the program's main window. */
export function openFileDialog(program) {
  program.controls.set(FIELD, { role: 'textbox', name: '' });
  const field = node('Edit', 'File name:', [60, 220, 300, 24], textField(program), { NativeWindowHandle: FIELD });
  const dialog = node('Window', 'Open', [50, 50, 400, 250], {
    children: [itemsView(program, [60, 60, 300, 120]), field],
    onKey(key) {
      if (key !== 'Enter') return;
      program.log.push(`opened ${field.ValueValue}`);
      program.closeWindow(dialog);
    },
  });
  program.addWindow(dialog, { owner: program.main.window.hwnd });
}
