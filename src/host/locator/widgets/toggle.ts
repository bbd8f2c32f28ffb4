import { describeNode, type Element } from '../../../desktop/ports/index.js';
import { find, noEffect, unsupported, waitFor, wrongTarget, type Driver } from '../gesture.js';
import type { SelectorSource } from '../query.js';
import { click } from './click.js';

const stateOf = ({ states }: Element): string =>
  states.mixed ? 'partly checked' : states.checked ? 'checked' : 'unchecked';

export function* setChecked(on: SelectorSource, checked: boolean, force: boolean): Driver {
  const first = yield* find(on, 'be checked');
  // While a program makes a box anew, only its label has the name.
  const element = first.role === 'generic' ? yield* find(on, 'be checked') : first;
  const what = describeNode(element);
  if (element.states.checked === undefined && !element.states.mixed)
    throw unsupported(
      `${checked ? 'check' : 'uncheck'} needs to read whether ${what} is checked, and its program does not tell. ${element.role === 'cell' ? "Use press('Space')" : 'Click it'} instead.`,
    );
  if (element.role === 'radio' && !checked && element.states.checked !== false)
    throw wrongTarget(`A click cannot uncheck ${what}. Check another one of its group.`);
  // A box with three states can need a click for each of the other two.
  const passed = new Set<string>();
  for (let state = stateOf(element); state !== (checked ? 'checked' : 'unchecked');) {
    if (passed.has(state)) throw noEffect(`The click landed, and ${what} is still ${state}.`);
    passed.add(state);
    yield* click(on, { aim: { force } });
    const now = yield* waitFor(on, (each) => stateOf(each) !== state);
    if (!now) throw noEffect(`The click landed, and ${what} went away before its state could be read.`);
    state = stateOf(now);
  }
}
