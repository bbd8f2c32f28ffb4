// Windows Forms, after the accessible objects of DataGridView in dotnet/winforms.
import { editableGrid, menuItem, ROW_PX, rowBox } from './controls.js';
import { node } from './program.js';

const [GRID, EDITOR] = [0x9001, 0x9002];

/** `DataGridViewRowAccessibleObject.Bounds` gives a row that is out of view no height, and its cells share that. */
export const WINFORMS = {
  id: 'WinForm',
  tellPlace: (whole, shown) => ({ BoundingRectangle: shown ?? [whole[0], 130, whole[2], 0], IsOffscreen: !shown }),
};

/**
 * `DataGridViewCellAccessibleObject` names a cell after its column and its row. `DataGridViewTextBoxCellAccessibleObject` gives it
 * `cellType`, and `DataGridViewTextBoxEditingControl` is a window of its own. Every row exists, and the grid has no Scroll pattern.
 */
function dataGridView(program, [x, y, width, height], columns, texts, cellType) {
  program.controls.set(GRID, { role: 'generic', name: '' }).set(EDITOR, { role: 'textbox', name: 'Editing Control' });
  const grid = editableGrid(program, texts, { editor: { Name: 'Editing Control', NativeWindowHandle: EDITOR } });
  const view = [x, y + ROW_PX, width, height - ROW_PX];
  const cellBox = (top, column) => [x + 20 + 100 * column, top, 100, ROW_PX];
  const rows = texts.map((own, row) => {
    const box = rowBox(view, row);
    const cells = own.map((_, column) =>
      node(cellType, `${columns[column]} Row ${row}, Not sorted.`, cellBox(box[1], column), grid.cell(row, column), {
        get ValueValue() {
          return own[column] || '(null)';
        },
        get HasKeyboardFocus() {
          return grid.current === this;
        },
      }),
    );
    grid.cells.push(...cells);
    return node('Custom', `Row ${row}`, box, {
      children: [node('Header', `Row ${row}`, [x, box[1], 20, ROW_PX]), ...cells],
    });
  });
  const corner = node('Header', 'Top Left Header Cell', [x, y, 20, ROW_PX], { isFixed: true });
  const headers = columns.map((name, column) => node('Header', name, cellBox(y, column), { isFixed: true }));
  const top = node('Custom', 'Top Row', [x, y, width, ROW_PX], { isFixed: true, children: [corner, ...headers] });
  const told = { NativeWindowHandle: GRID, view, scrollY: 0, children: [top, ...rows] };
  return node('DataGrid', 'Orders', [x, y, width, height], told);
}

export const winFormsForm =
  ({ cellType = 'Edit', rowCount = 30 } = {}) =>
  (program) => {
    program.orders = Array.from({ length: rowCount }, (_, i) => [`Item ${i}`, i === 2 ? '' : `${i}.50`]);
    // A ToolStripDropDown is a window whose root is a Menu.
    const popupRoot = (children) => node('Menu', 'DropDown', null, { borrowsChildren: true, children });
    const file = menuItem(program, 'File', [0, 0, 50, 20], { Print: null }, { popupRoot });
    const children = [
      node('MenuBar', '', [0, 0, 600, 20], { children: [file] }),
      dataGridView(program, [10, 30, 220, 120], ['Name', 'Price'], program.orders, cellType),
      node('Tab', '', [300, 30, 200, 120], { children: [node('Pane', 'General', [300, 50, 200, 100])] }),
    ];
    return node('Window', 'Orders', [0, 0, 600, 420], { children });
  };
