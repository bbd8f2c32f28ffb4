import type { Element } from '../../desktop/ports/index.js';
import { describeSelector } from '../../engine/resolve/resolvers.js';
import type { SelectorBase } from '../../engine/resolve/selector.js';
import { isRefusal, MousewrightError } from '../../errors.js';
import type { Role } from '../../roles.js';
import { invalid, show } from '../../validate.js';
import type { WaitOptions } from '../windows/windows.js';
import type { Subject } from './search.js';
import { wait, waitForTree } from './waits.js';

/** What an element is and holds. A field that does not apply is left out, and so is a password. */
export interface ElementState {
  readonly role: Role;
  readonly name: string;
  /** A field's text, a combo box's choice, or a slider's number as text. */
  readonly value?: string;
  readonly enabled: boolean;
  readonly focused?: boolean;
  readonly checked?: boolean;
  /** True, in place of `checked`, for a box that is partly checked. */
  readonly mixed?: boolean;
  readonly selected?: boolean;
  readonly expanded?: boolean;
}

const HAS_VALUE: readonly Role[] = ['textbox', 'combobox', 'slider', 'spinbutton', 'progressbar'];

export function stateOfElement({ role, name, content, value, range, states }: Element): ElementState {
  const { enabled, focused, checked, mixed, selected, expanded } = states;
  const own = HAS_VALUE.includes(role) || states.editable !== undefined ? (value ?? range?.now.toString()) : undefined;
  const fields = {
    role,
    name: name || (content ?? ''),
    value: own,
    enabled,
    focused,
    checked,
    mixed,
    selected,
    expanded,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, each]) => each !== undefined)) as unknown as ElementState;
}

export function textOfElement({ role, name, content, value, states }: Element, selector: SelectorBase): string {
  if (role === 'textbox' && !states.password && value === undefined && states.editable === undefined)
    throw new MousewrightError('UNSUPPORTED', `The program does not tell the text of the textbox ${show(name)}.`);
  if (!states.password)
    return (
      (role === 'textbox' || (role !== 'combobox' && role !== 'spinbutton' && states.editable)
        ? (value ?? name)
        : value || name) ||
      (content ?? '')
    );
  throw new MousewrightError(
    'INVALID_ARGUMENT',
    `The match of ${describeSelector(selector)} is a password field, which is not read.`,
  );
}

export async function readTextOf(subject: Subject, options: WaitOptions): Promise<string> {
  return wait(subject, { call: 'text', options }, async ({ action, search }) => {
    const element = await search.readSingleMatch(action, 'have a text');
    return isRefusal(element) ? element : textOfElement(element, action.selector!);
  });
}

export async function readStateOf(subject: Subject, options: WaitOptions): Promise<ElementState> {
  return stateOfElement(
    await wait(subject, { call: 'state', options }, ({ action, search }) =>
      search.readSingleMatch(action, 'have a state'),
    ),
  );
}

export async function readTextsOf(subject: Subject, options: WaitOptions): Promise<string[]> {
  return wait(subject, { call: 'allTexts', options }, async ({ action, search }) => {
    const request = await search.request(action);
    if (request.selector.kind !== 'element')
      throw invalid('The locator', describeSelector(request.selector), 'by name or role to have texts');
    const elements = await search
      .inLiveWindow(
        action,
        (own) => action.query('readMatches', own),
        ({ length }) => length === 0,
      )
      .catch(waitForTree);
    if (!isRefusal(elements) && elements.length === 0) await search.checkAbsence(action);
    return isRefusal(elements) ? elements : elements.map((element) => textOfElement(element, request.selector));
  });
}
