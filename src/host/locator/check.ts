import { describeNode, type Element } from '../../desktop/ports/index.js';
import { MousewrightError } from '../../errors.js';
import { checkFlag, checkOptions } from '../../validate.js';
import type { WaitOptions } from '../windows/windows.js';
import { clickStep, type AimOptions } from './click.js';
import type { Subject } from './search.js';
import { noEffect, runAction } from './steps.js';

type CheckOptions = WaitOptions & Pick<AimOptions, 'force'>;
type CheckState = 'checked' | 'unchecked' | 'partly checked';

const checkStateOf = ({ states }: Element): CheckState =>
  states.mixed ? 'partly checked' : states.checked ? 'checked' : 'unchecked';

export async function setChecked(subject: Subject, checked: boolean, given: CheckOptions): Promise<void> {
  const { force, ...options } = checkOptions('options', given, ['force', 'timeoutMs', 'signal']);
  const press = { force: checkFlag('force', force) };
  const call = checked ? 'check' : 'uncheck';
  await runAction(subject, `locator.${call}`, options, async (steps) => {
    const element = await steps.element('be checked');
    const what = describeNode(element);
    if (element.states.checked === undefined && !element.states.mixed)
      throw new MousewrightError(
        'UNSUPPORTED',
        `${call} needs to read whether ${what} is checked, and its program does not tell. ${element.role === 'cell' ? "Use press('Space')" : 'Click it'} instead.`,
      );
    if (element.states.checked === checked) return;
    if (element.role === 'radio' && !checked)
      throw new MousewrightError('INVALID_ARGUMENT', `A click cannot uncheck ${what}. Check another one of its group.`);
    // A box with three states can need a click for each of the other two.
    let state = checkStateOf(element);
    const passed = new Set<CheckState>();
    while (state !== (checked ? 'checked' : 'unchecked')) {
      if (passed.has(state)) throw noEffect(`The click landed, and ${what} is still ${state}.`);
      passed.add(state);
      // The query may name the state that has just changed, so the element is read, and not searched for.
      const now = await steps.waitUntil(await clickStep(steps, press), (each) => checkStateOf(each) !== state);
      if (!now) throw noEffect(`The click landed, and ${what} went away before its state could be read.`);
      state = checkStateOf(now);
    }
  });
}
