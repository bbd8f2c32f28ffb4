// WPF, after the classes of System.Windows.Automation.Peers in dotnet/wpf.
import { button, checkBox, dropDown, editableGrid, menuItem, ROW_PX, rowBox, textField, treeItem } from './controls.js';
import { node } from './program.js';

/** `UIElementAutomationPeer` does not clip a rect, and by default calls only what is invisible off the screen. */
export const WPF = { id: 'WPF', tellPlace: (whole) => ({ BoundingRectangle: whole, IsOffscreen: false }) };

/** `PopupRootAutomationPeer`. */
const popupRoot = (children) => node('Window', '', null, { ClassName: 'Popup', borrowsChildren: true, children });

/** `ComboBoxAutomationPeer` has no Value unless it is editable. Its chosen item is virtualised while its list is closed. */
const comboBox = (program, name, box, names) =>
  node('ComboBox', name, box, dropDown(program, box, names, { popupRoot }), {
    get ScrollVerticallyScrollable() {
      return this.isOpen || undefined;
    },
    get children() {
      return this.isOpen ? this.options : [];
    },
    get selection() {
      return [{ Name: names[this.chosen], isVirtual: true }];
    },
  });

/** `TextBoxAutomationPeer` tells nothing of AcceptsReturn. `TextEditorTyping.OnTextInput` takes a line feed as text. */
const textBox = (program, name, box, options) =>
  node('Edit', name, box, textField(program, 'old', options), { ClassName: 'TextBox' });

/** `DataGridAutomationPeer`, `DataGridItemAutomationPeer` and `DataGridCellItemAutomationPeer`. Only the rows near the view exist. */
function dataGrid(program, [x, y, width, height], columns, texts) {
  const grid = editableGrid(program, texts, { editor: { ClassName: 'TextBox' } });
  const view = [x, y + ROW_PX, width, height - ROW_PX];
  const cellBox = (top, column) => [x + 20 + 100 * column, top, 100, ROW_PX];
  const rows = texts.map((own, row) => {
    const box = rowBox(view, row);
    const cells = own.map((_, column) => {
      const label = node('Text', '', cellBox(box[1], column));
      const content = () => [Object.assign(label, { Name: own[column] })];
      return node('Custom', '', cellBox(box[1], column), grid.cell(row, column, content), {
        ClassName: 'DataGridCell',
        get Name() {
          return own[column] || `Item: Shop.Order, Column Display Index: ${column}`;
        },
        get ValueValue() {
          return own[column];
        },
      });
    });
    grid.cells.push(...cells);
    return node('DataItem', 'Shop.Order', box, {
      children: [node('HeaderItem', '', [x, box[1], 20, ROW_PX]), ...cells],
      get SelectionItemIsSelected() {
        return grid.current?.row === row;
      },
    });
  });
  const headers = columns.map((name, column) => node('HeaderItem', name, cellBox(y, column), { isFixed: true }));
  const bar = node('Header', '', [x, y, width, ROW_PX], { isFixed: true, children: headers });
  return node('DataGrid', 'Orders', [x, y, width, height], {
    view,
    scrollY: 0,
    items: rows,
    ScrollVerticallyScrollable: true,
    get children() {
      const first = Math.floor(this.scrollY / ROW_PX);
      return [bar, ...rows.slice(first, first + view[3] / ROW_PX + 1)];
    },
  });
}

export const SIZES = ['Tiny', 'Small', 'Medium', 'Large', 'Huge', 'Giant', 'Vast', 'Colossal', 'Immense'];

export function wpfForm(program) {
  program.orders = Array.from({ length: 30 }, (_, i) => [`Item ${i}`, i === 2 ? '' : `${i}.50`]);
  const file = { Open: null, Export: { Text: null, Picture: null } };
  const children = [
    node('Menu', '', [0, 0, 600, 20], { children: [menuItem(program, 'File', [0, 0, 50, 20], file, { popupRoot })] }),
    node('Text', 'Delivery', [10, 30, 100, 20], { HeadingLevel: 80051 }),
    comboBox(program, 'Size', [10, 60, 150, 24], SIZES),
    textBox(program, 'Customer', [10, 100, 150, 60]),
    textBox(program, 'Notes', [10, 170, 150, 60], { multiline: true }),
    node('CheckBox', 'Gift', [10, 240, 100, 20], checkBox()),
    node('Button', 'Send', [10, 270, 80, 24], button(program, 'Send')),
    node('Button', 'Collapsed', null, { IsOffscreen: true }),
    node('Tree', 'Kinds', [10, 300, 150, 100], {
      children: [treeItem(program, 'Fruit', [10, 300, 150], ['Kiwi', 'Lime'], { expandKey: 'NumpadAdd' })],
    }),
    dataGrid(program, [300, 30, 220, 120], ['Name', 'Price'], program.orders),
  ];
  // Send is the default button.
  const onKey = (key) => void (key === 'Enter' && program.log.push('Send'));
  return node('Window', 'Order', [0, 0, 600, 420], { children, onKey });
}
