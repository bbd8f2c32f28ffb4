// What the fields of a page hold, in Chromium 156 and Firefox 153.
import { identifyDateParts, isDateType, isoValueOf } from '../../date-parts.js';
import { ancestorsOf, isControl, type DateField, type ElementStates, type ElementTraits } from '../../ports/index.js';
import { withNestedText } from '../nested-text.js';
import { refsOf, type TreeNode } from '../node.js';
import { isObject, STATE } from '../protocol.js';
import { KIND, liesIn } from '../roles.js';
import { Describer, type Content } from './base/describer.js';

/** Chromium sends the changes to a page's tree every 150 ms. */
const HOVER_DELAY_MS = 200;

export class PageDescriber extends Describer {
  override contentOf(node: TreeNode, states: ElementStates): Content {
    const content = super.contentOf(node, states);
    if (!liesIn(node, KIND.documentWeb) || states.editable === undefined || states.password) return content;
    const options = node.role === 'combobox' && content.value === '' ? this.walker.walk([node]) : [];
    if (options.some((each) => this.isStaleOption(each))) return { ...content, value: undefined };
    const type = this.dateTypeOf(node);
    if (type) return this.readDate(node, type);
    if (node.role === 'spinbutton') return this.isNoNumber(node) ? { ...content, value: '' } : content;
    if (['input', 'textarea', 'select'].includes(this.reader.attribute(node.ref, 'tag')!) || !states.editable)
      return content;
    // An editable element keeps a line break after its last line, so that the line shows even when it is empty.
    const text = this.reader.texts([node.ref])[0]?.replace(/\n$/, '');
    return { ...content, value: text && withNestedText(this.reader, node.ref, text) };
  }

  /** An element with `contenteditable` and no role, and a date's field, keep the roles of containers. */
  protected override statesOf(node: TreeNode): ElementStates {
    const states = super.statesOf(node);
    if (!states.enabled && this.isStaleOption(node)) return { ...states, enabled: true };
    if (states.editable !== undefined || isControl(node) || !liesIn(node, KIND.documentWeb)) return states;
    const has = (state: number): boolean => this.reader.has(node.ref, state);
    if (this.dateTypeOf(node)) return { ...states, editable: !has(STATE.readOnly), multiline: false };
    return has(STATE.editable) && has(STATE.focusable) ? { ...states, editable: true, multiline: true } : states;
  }

  protected override traitsOf(node: TreeNode): ElementTraits {
    if (!liesIn(node, KIND.documentWeb)) return super.traitsOf(node);
    const attribute = (name: string): string | undefined =>
      node.role === 'combobox' ? this.reader.attribute(node.ref, name) : undefined;
    return {
      ...super.traitsOf(node),
      isInPage: true,
      // A browser's own list for a select element does not tell where it has scrolled to.
      keyboardOnly: attribute('tag') === 'select',
      filtersOptions: ['list', 'both'].includes(attribute('autocomplete')!),
      // A page's rows and cards often show their buttons only under the pointer. Its controls do not.
      hoverDelayMs: isControl(node) || liesIn(node, KIND.comboBox) ? undefined : HOVER_DELAY_MS,
    };
  }

  /** Firefox gives the list of a select element the id of that element. */
  protected override idOf(node: TreeNode): string | null | undefined {
    return node.kind === KIND.menu && node.parent?.kind === KIND.comboBox ? undefined : super.idOf(node);
  }

  /** Once a select element has been enabled, Chromium goes on calling all its options disabled, and none chosen. */
  private isStaleOption(node: TreeNode): boolean {
    const select = node.role === 'option' && ancestorsOf(node).find(({ kind }) => kind === KIND.comboBox);
    if (!select || !this.isEnabled(select.ref)) return false;
    const siblings = (this.reader.one(node.parent!.ref, 'children') ?? []).filter(isObject);
    return node.parent!.kind === KIND.menu && !siblings.some((ref) => this.isEnabled(ref));
  }

  /** Firefox makes a panel of a time's field, and a plain text field of a month's or a week's. */
  private dateTypeOf({ ref, kind }: TreeNode): DateField['type'] | undefined {
    const mayBeDate = kind === KIND.dateEditor || (kind === KIND.panel && this.reader.has(ref, STATE.editable));
    const type = mayBeDate ? this.reader.attribute(ref, 'text-input-type') : undefined;
    return isDateType(type) ? type : undefined;
  }

  private readDate(node: TreeNode, type: DateField['type']): Content {
    const parts = this.walker.walk([node]).filter(({ role }) => role === 'spinbutton' || role === 'textbox');
    const texts = this.reader.texts(refsOf(parts));
    const shown = parts.map((part, i) => {
      const range = this.rangeOf(part);
      const text = texts[i] || (this.reader.attribute(part.ref, 'valuetext') ?? '');
      return { name: part.name, text, range: range && range.max > 0 && range.max < Infinity ? range : undefined };
    });
    const date = { type, parts: identifyDateParts(type, shown) };
    return { date, value: date.parts.length > 0 ? isoValueOf(date) : undefined };
  }

  /** A number's field shows whatever is typed, but its page gets an empty value for a text that is no number. */
  private isNoNumber({ ref }: TreeNode): boolean {
    const { reader } = this;
    if (!reader.has(ref, STATE.invalid) || reader.attribute(ref, 'text-input-type') !== 'number') return false;
    return Number.isNaN(Number(reader.attribute(ref, 'valuetext')?.replace(',', '.') || NaN));
  }
}
