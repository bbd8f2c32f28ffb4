// Chromium, after AXPlatformNodeWin and BrowserAccessibilityManager in chromium/chromium.
import { button, checkBox, dropDown, rowBox, textField, treeItem } from './controls.js';
import { holds, node } from './program.js';

/** How long the renderer takes for a true hit test. */
const HIT_TEST_MS = 30;

/** `get_BoundingRectangle` does not clip. `CachingAsyncHitTest` gives the last true result if that holds the point, or else the last box there. */
export const CHROMIUM = {
  id: 'Chrome',
  tellPlace: (whole, shown) => ({ BoundingRectangle: whole, IsOffscreen: !shown }),
  hitTest(at, trulyThere, program) {
    program.desktop.after(HIT_TEST_MS, () => (program.lastHit = trulyThere()));
    const { lastHit } = program;
    return lastHit && program.isAlive(lastHit) && holds(program.placeOf(lastHit).shown, at)
      ? lastHit
      : program.allAt(at).at(-1);
  },
};

/** The control type and the ARIA role are those of `GetUIARoleProperties`. */
export const tag = (type, AriaRole, name, box, ...parts) =>
  node(type, name, box, { AriaRole, IsTextPatternAvailable: type === 'Edit' }, ...parts);

/** A `select`. Its list is a window with no options of its own, and the option that keys have reached has the focus. */
function select(program, name, box, names) {
  const popupRoot = () => node('Pane', '', null);
  const base = dropDown(program, box, names, { popupRoot, option: { AriaRole: 'listitem' } });
  const list = tag('List', 'list', '', null, { children: base.options });
  return tag('ComboBox', 'combobox', name, box, base, {
    AriaProperties: 'haspopup=menu',
    ValueIsReadOnly: false,
    get ValueValue() {
      return names[this.chosen];
    },
    get children() {
      return this.isOpen ? [list] : [];
    },
    onClick() {
      base.onClick.call(this);
      [this, list].forEach((each) => program.childrenOf(each));
      program.focus = this.options[this.chosen];
    },
    onKey(key) {
      const index = this.options.indexOf(program.focus);
      const next = { Down: index + 1, Up: index - 1, Home: 0, End: names.length - 1 }[key];
      if (key === 'Enter') this.choose(index);
      else program.focus = this.options[next] ?? program.focus;
    },
  });
}

/** Rows, cells and headers are all DataItem. A cell's text is not in the control view (`IsUIAControl`). */
function table(program, [x, y], rows) {
  const row = (texts, i) =>
    tag('DataItem', 'row', '', rowBox([x, y, 200], i), {
      onClick: () => void program.log.push(`row ${texts[0]}`),
      children: texts.map((text, column) => {
        const box = rowBox([x + 100 * column, y, 100], i);
        const children = [tag('Text', 'description', text, box, { IsControlElement: false })];
        return tag('DataItem', i === 0 ? 'columnheader' : 'gridcell', text, box, {
          GridItemRow: i,
          GridItemColumn: column,
          children,
        });
      }),
    });
  return tag('Table', 'grid', 'Prices', [x, y, 200, 20 * rows.length], { children: rows.map(row) });
}

/** A document's Value is its address (`IsValuePatternSupported`). */
export function browser(program, children) {
  const told = { scrollY: 0, ScrollVerticallyScrollable: true, ValueValue: 'file:///shop.html', ValueIsReadOnly: true };
  program.page = tag('Document', 'document', 'Shop', [0, 40, 600, 380], told, { children });
  return node('Window', 'Shop - Edge', [0, 0, 600, 420], { children: [program.page] });
}

export function shopPage(program) {
  const onKey = (key) => void (key === 'Enter' && program.log.push('submitted'));
  const fields = [
    tag('Edit', 'textbox', 'Town', [10, 110, 150, 24], textField(program), { AriaProperties: 'multiline=false' }),
    tag('Edit', 'textbox', 'Notes', [10, 140, 150, 60], textField(program, 'old', { multiline: true }), {
      AriaProperties: 'readonly=false;multiline=true',
    }),
  ];
  // The form's box does not hold this button, which floats.
  const help = tag('Button', 'button', 'Help', [500, 380, 60, 24], button(program, 'Help'));
  return browser(program, [
    tag('Text', 'heading', 'Checkout', [10, 45, 200, 24], { HeadingLevel: 80052 }),
    select(program, 'Size', [10, 75, 150, 24], ['Small', 'Medium', 'Large']),
    tag('Group', 'form', 'Address', [10, 110, 150, 90], { onKey, children: [...fields, help] }),
    tag('CheckBox', 'checkbox', 'Gift', [10, 210, 20, 20], checkBox(), { ValueValue: '', ValueIsReadOnly: false }),
    tag('Hyperlink', 'link', 'Terms', [10, 240, 60, 20], { ValueValue: 'file:///terms.html', ValueIsReadOnly: true }),
    tag('Text', 'alert', '', [10, 270, 200, 20], {
      children: [tag('Text', 'description', 'Card declined', [10, 270, 100, 20])],
    }),
    tag('Pane', 'tabpanel', 'Details', [10, 300, 200, 40]),
    tag('List', 'list', '', [10, 350, 200, 20], {
      children: [tag('ListItem', 'listitem', 'Free returns', [10, 350, 200, 20])],
    }),
    table(
      program,
      [300, 50],
      [
        ['Fruit', 'Price'],
        ['Kiwi', '3.20'],
        ['Lime', '1.10'],
      ],
    ),
    tag('Tree', 'tree', '', [300, 130, 150, 60], {
      children: [treeItem(program, 'Citrus', [300, 130, 150], ['Lemon', 'Orange'], { expandKey: 'Right' })],
    }),
    tag('Button', 'button', 'Buy', [300, 250, 80, 24], button(program, 'Buy')),
    tag('Button', 'button', 'Imprint', [300, 900, 80, 24], button(program, 'Imprint')),
  ]);
}
