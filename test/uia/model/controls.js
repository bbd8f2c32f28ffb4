// How controls work, whatever their framework tells of them. Each function gives a part for `node`.
import { node } from './program.js';

export const ROW_PX = 20;

export const button = (program, label) => ({ onClick: () => void program.log.push(label) });

export const checkBox = () => ({
  ToggleToggleState: 0,
  onClick() {
    this.ToggleToggleState = 1 - this.ToggleToggleState;
  },
});

/** Enter in a field of one line goes on to its window. `lineBreak` is what the field stores for one. */
export const textField = (program, text = '', { multiline = false, lineBreak = '\n' } = {}) => ({
  ValueValue: text,
  ValueIsReadOnly: false,
  isAllSelected: false,
  onClick() {
    [program.focus, this.isAllSelected] = [this, false];
  },
  insert(typed) {
    this.ValueValue = (this.isAllSelected ? '' : this.ValueValue) + typed;
    this.isAllSelected = false;
  },
  onText(typed) {
    if (typed !== '\n' || multiline) this.insert(typed === '\n' ? lineBreak : typed);
  },
  onKey(key) {
    if (['Ctrl+A', 'Ctrl+Shift+End', 'Ctrl+Home'].includes(key)) this.isAllSelected = key !== 'Ctrl+Home';
    else if (key === 'Backspace' && this.isAllSelected) this.insert('');
    else if (key === 'Backspace') this.ValueValue = this.ValueValue.slice(0, -1);
    else if (key === 'Enter' && multiline) this.insert(lineBreak);
    else return false;
  },
});

/** The box of the row with this index, in a column that starts at the top of `box`. */
export const rowBox = ([x, y, width], index) => [x, y + index * ROW_PX, width, ROW_PX];
const below = ([x, y, width, height], rows) => [x, y + height, width, rows * ROW_PX];

/**
 * A combo box whose list shows five options. `popupRoot(options)` gives the root of its list's window, or null for no window.
 * `chosen` is the index of its choice.
 */
export function dropDown(program, box, names, { popupRoot, option = {} }) {
  const listBox = below(box, Math.min(5, names.length));
  const own = {
    chosen: 0,
    isOpen: false,
    get ExpandCollapseExpandCollapseState() {
      return Number(this.isOpen);
    },
    onClick() {
      this.isOpen = true;
      program.focus = this;
      const onClose = () => ([this.isOpen, program.focus] = [false, this]);
      this.list = program.openPopup(listBox, this.options, { root: popupRoot(this.options), onClose });
    },
    choose(index) {
      this.chosen = index;
      program.log.push(`chose ${names[index]}`);
      program.closePopups();
    },
  };
  const comboOf = (item) => program.lineageOf(item).find(({ options }) => options);
  own.options = names.map((name, i) =>
    node('ListItem', name, rowBox(listBox, i), option, {
      get SelectionItemIsSelected() {
        return comboOf(this).chosen === i;
      },
      onClick() {
        comboOf(this).choose(i);
      },
    }),
  );
  return own;
}

/** An item of a menu. `entries` maps each name in its submenu to further entries, or to null. */
export function menuItem(program, name, box, entries, { popupRoot, isInBar = true }) {
  if (!entries) return node('MenuItem', name, box, { onClick: () => (program.log.push(name), program.closePopups()) });
  const count = Object.keys(entries).length;
  const menuBox = isInBar
    ? below([box[0], box[1], 120, box[3]], count)
    : [box[0] + box[2], box[1], 120, count * ROW_PX];
  const items = Object.entries(entries).map(([each, inner], i) =>
    menuItem(program, each, rowBox(menuBox, i), inner, { popupRoot, isInBar: false }),
  );
  return node('MenuItem', name, box, {
    ExpandCollapseExpandCollapseState: 0,
    children: [],
    onClick() {
      const onClose = () => Object.assign(this, { ExpandCollapseExpandCollapseState: 0, children: [] });
      Object.assign(this, { ExpandCollapseExpandCollapseState: 1, children: items });
      program.childrenOf(this);
      program.openPopup(menuBox, items, { root: popupRoot(items), onClose });
    },
  });
}

/** An item of a tree, whose box takes in its leaves while it is expanded. */
export function treeItem(program, name, [x, y, width], leaves, { expandKey }) {
  const select = {
    SelectionItemIsSelected: false,
    onClick() {
      program.focus = this;
      program.log.push(`selected ${this.Name}`);
    },
  };
  const items = leaves.map((leaf, i) =>
    node('TreeItem', leaf, rowBox([x, y, width], i + 1), select, { ExpandCollapseExpandCollapseState: 3 }),
  );
  return node('TreeItem', name, null, select, {
    ExpandCollapseExpandCollapseState: 0,
    get children() {
      return this.ExpandCollapseExpandCollapseState ? items : [];
    },
    get box() {
      return [x, y, width, ROW_PX * (1 + this.children.length)];
    },
    onKey(key) {
      if (key === expandKey || key === 'Left') this.ExpandCollapseExpandCollapseState = Number(key === expandKey);
    },
  });
}

/**
 * The keys and the editor of a grid whose texts are `rows`. Ctrl+Home and Ctrl+End go to the first and the last cell, and so
 * does Ctrl+Home in an editor whose text is all selected. Typing in a cell starts its editor.
 */
export function editableGrid(program, rows, { editor: tellEditor }) {
  const grid = { cells: [], current: null, editor: null };
  function moveTo(cell) {
    if (grid.editor) rows[grid.current.row][grid.current.column] = grid.editor.ValueValue;
    [grid.current, grid.editor, program.focus] = [cell, null, cell];
  }
  function edit(cell) {
    const field = textField(program, rows[cell.row][cell.column]);
    const onKey = (key) => !(key === 'Ctrl+Home' && grid.editor.isAllSelected) && field.onKey.call(grid.editor, key);
    program.focus = grid.editor = node('Edit', '', cell.box, field, { isAllSelected: true, onKey }, tellEditor);
    program.childrenOf(cell);
  }
  grid.cell = (row, column, content = () => []) => ({
    row,
    column,
    GridItemRow: row,
    GridItemColumn: column,
    ValueIsReadOnly: false,
    get children() {
      return grid.editor && grid.current === this ? [grid.editor] : content(this);
    },
    onClick() {
      if (program.focus === this) edit(this);
      else moveTo(this);
    },
    onText: (text) => (edit(grid.current), grid.editor.insert(text)),
    onKey(key) {
      if (key === 'F2') edit(this);
      else if (key === 'Escape') [grid.editor, program.focus] = [null, this];
      else if (key === 'Enter')
        moveTo(grid.cells.find((each) => each.row === row + 1 && each.column === column) ?? this);
      else if (/^Ctrl\+(Shift\+)?(Home|End)$/.test(key)) moveTo(grid.cells.at(key.endsWith('Home') ? 0 : -1));
    },
  });
  return grid;
}
