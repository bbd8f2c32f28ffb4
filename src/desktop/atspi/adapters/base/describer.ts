import { COMPOSITE_ROLES } from '../../../../roles.js';
import type { Ref } from '../../../linux/bus.js';
import type { Element, ElementQuery, ElementStates, ElementTraits } from '../../../ports/index.js';
import { EMBEDDED, withNestedText } from '../../nested-text.js';
import { lineageOf, MAX_CHILDREN, refsOf, type TreeNode } from '../../node.js';
import { isObject, keyOf, RELATION, STATE } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { CHECK_BOXES, KIND, liesIn } from '../../roles.js';
import type { Walker } from './walker.js';

const CHECKABLE = [...CHECK_BOXES, KIND.checkMenuItem, KIND.radioMenuItem];
const STATE_NAMES = ['enabled', 'password', 'focused', 'checked', 'selected', 'expanded'] as const;
/** An element whose states are unknown is not pressed, and its text is not read. */
const CAUTIOUS_STATES = { enabled: false, password: true };

type Description = Pick<Element, 'states' | 'traits' | 'position' | 'level' | 'unknown' | 'id' | 'value' | 'inline'>;

const isField = ({ role }: TreeNode): boolean => role === 'textbox' || COMPOSITE_ROLES.includes(role);

/** A container that has a name and no text of its own goes by that name, unless its text is what it is there for. */
const hasNestedText = ({ name, role }: TreeNode, text: string): boolean =>
  text.includes(EMBEDDED) &&
  (!name || ['textbox', 'alert', 'status'].includes(role) || text.replaceAll(EMBEDDED, '') !== '');

export type Content = Pick<Element, 'value' | 'length' | 'range' | 'controls' | 'date'>;

/** Tells the states, traits, ids and values of objects. */
export class Describer {
  protected readonly reader: Reader;

  constructor(protected readonly walker: Walker) {
    this.reader = walker.reader;
  }

  describe(nodes: readonly TreeNode[], query: Partial<ElementQuery>): Description[] {
    const { reader } = this;
    if (query.withIds) reader.ask(refsOf(nodes), 'id', 'attributes');
    const allStates = nodes.map((node) => reader.known(() => this.statesOf(node)));
    const readable = nodes.filter((_, i) => query.withValues && allStates[i] !== 'unknown' && !allStates[i]!.password);
    const texts = new Map(reader.texts(refsOf(readable)).map((text, i) => [readable[i], text]));
    return nodes.map((node, i) => {
      const states = allStates[i]!;
      const hasName = node.name !== '' || reader.known(() => reader.one(node.ref, 'name')) !== 'unknown';
      const unknown = [...(hasName ? [] : ['name' as const]), ...(states === 'unknown' ? STATE_NAMES : [])];
      return {
        states: states === 'unknown' ? CAUTIOUS_STATES : states,
        traits: this.traitsOf(node),
        position: node.cell,
        level:
          (query.withValues && node.role === 'heading' && Number(reader.attribute(node.ref, 'level'))) || undefined,
        unknown: unknown.length > 0 ? unknown : undefined,
        id: (query.withIds && !node.cells && this.idOf(node)) || undefined,
        value: texts.has(node) ? this.valueOf(node, texts.get(node)) : undefined,
        inline: query.inViewOnly ? this.inlineOf(node, texts.get(node) ?? '') : undefined,
      };
    });
  }

  /** What a single element holds. Its text takes in that of the elements inside it. */
  contentOf(node: TreeNode, { password }: ElementStates): Content {
    const { reader } = this;
    if (password) return { length: reader.one(node.ref, 'length') ?? undefined };
    const [text] = reader.texts([node.ref]);
    const value = this.valueOf(node, text && hasNestedText(node, text) ? withNestedText(reader, node.ref, text) : text);
    const controls = node.role === 'combobox' ? reader.related(node.ref, RELATION.controls).map(keyOf) : [];
    return { value, range: this.rangeOf(node), controls: controls.length > 0 ? controls : undefined };
  }

  /** Corrects an element's focus by that of the window's fields. */
  amongFields(element: Element, _fields: () => readonly Element[]): Element {
    return element;
  }

  protected statesOf(node: TreeNode): ElementStates {
    const has = (state: number): boolean => this.reader.has(node.ref, state);
    const isChecked = has(STATE.checked) || (node.kind === KIND.toggleButton && has(STATE.pressed));
    // A row of our own making answers with the states of its first cell.
    const isCheckable = !node.cells && (isChecked || this.isCheckable(node));
    const isSelectable = has(STATE.selectable) || has(STATE.selected) || node.role === 'tab' || node.role === 'option';
    return {
      enabled: this.isEnabled(node.ref),
      password: node.kind === KIND.passwordText,
      focused: has(STATE.focused),
      ...(isCheckable && (has(STATE.indeterminate) ? { mixed: true } : { checked: isChecked })),
      // A tab that cannot be selected marks itself as the current one by its focus.
      ...(isSelectable && {
        selected: has(STATE.selected) || (node.role === 'tab' && !has(STATE.selectable) && has(STATE.focused)),
      }),
      ...((has(STATE.expandable) || has(STATE.expanded)) && { expanded: has(STATE.expanded) }),
      ...(isField(node) && {
        editable: (has(STATE.editable) || node.role === 'spinbutton') && !has(STATE.readOnly),
        multiline: has(STATE.multiline),
      }),
    };
  }

  protected isEnabled(ref: Ref): boolean {
    return this.reader.has(ref, STATE.enabled) || this.reader.has(ref, STATE.sensitive);
  }

  protected isCheckable({ ref, kind }: TreeNode): boolean {
    return CHECKABLE.includes(kind) || this.reader.has(ref, STATE.checkable);
  }

  protected traitsOf(node: TreeNode): ElementTraits {
    const takesTab = isField(node) && this.reader.has(node.ref, STATE.multiline) && !liesIn(node, KIND.documentWeb);
    // A view can be set to activate its cells on one click, and does not tell. A sheet never is.
    const table = lineageOf(node).find((each) => this.walker.isFlatTable(each));
    const isRow = [KIND.listItem, KIND.tableRow].includes(node.kind) || (node.kind === KIND.treeItem && 'unknown');
    const activatesOnClick = table ? table.childCount <= MAX_CHILDREN && 'unknown' : isRow;
    const [opensMenu, choosesFiles] = [this.reader.has(node.ref, STATE.hasPopup), node.kind === KIND.fileChooser];
    return {
      ...node.traits,
      takesTab,
      activatesOnClick,
      opensMenu,
      choosesFiles,
      toggles: node.kind === KIND.checkMenuItem,
    };
  }

  /** A page's own `id`, or the toolkit's. */
  protected idOf({ ref }: TreeNode): string | null | undefined {
    return this.reader.attribute(ref, 'id') ?? this.reader.one(ref, 'id');
  }

  /** The text in a combo box's entry, or else the name of its choice. `parts` is what lies in the box. */
  protected choiceOf(node: TreeNode, parts: TreeNode[] = this.walker.walk([node])): string | undefined {
    const { reader } = this;
    const entry = parts.find((part) => part.role === 'textbox' && !liesIn(part, KIND.list, KIND.listBox));
    if (entry) return reader.texts([entry.ref])[0] ?? undefined;
    const selection = reader.one(node.ref, 'selection');
    const name = isObject(selection) && reader.one(selection, 'name');
    if (name) return name;
    const options = parts.filter(({ role }) => role === 'option');
    reader.ask(refsOf(options), 'states');
    return options.find(({ ref }) => reader.has(ref, STATE.selected))?.name;
  }

  private valueOf(node: TreeNode, given: string | null | undefined): string | undefined {
    const text = node.cells ? undefined : given?.replaceAll(EMBEDDED, '');
    if (node.role === 'slider') return this.numberOf(node)?.toString();
    if (node.role !== 'combobox') return isField(node) ? text : text || undefined;
    // A browser reports every choice, so a page's combo box that reports none has nothing chosen.
    const none = liesIn(node, KIND.documentWeb) ? '' : undefined;
    const hasOwnText = this.reader.has(node.ref, STATE.editable) && text !== undefined;
    return hasOwnText ? text : (this.choiceOf(node) ?? (text || none));
  }

  private inlineOf({ ref, childCount }: TreeNode, text: string): Element['inline'] {
    const texts = text.split(EMBEDDED);
    if (childCount === 0 || texts.length !== childCount + 1 || texts.join('').trim() === '') return undefined;
    const children = this.reader.one(ref, 'children');
    return children?.length === childCount ? { texts, keys: children.map(keyOf) } : undefined;
  }

  /** Browsers keep numbers in single precision. */
  private numberOf({ ref }: TreeNode): number | undefined {
    const now = this.reader.one(ref, 'now');
    return now === null ? undefined : Number(now.toPrecision(7));
  }

  protected rangeOf(node: TreeNode): Element['range'] {
    if (!['slider', 'spinbutton', 'progressbar'].includes(node.role)) return undefined;
    const { min, max } = this.reader.ask([node.ref], 'min', 'max', 'now')[0]!;
    const [now, hasLimits] = [this.numberOf(node), min !== null && max !== null && min < max && max - min < Infinity];
    return now === undefined || (node.role === 'slider' && !hasLimits)
      ? undefined
      : { min: min ?? -Infinity, max: max ?? Infinity, now };
  }
}
