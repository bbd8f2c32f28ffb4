import { describeNode } from '../../desktop/ports/index.js';
import { MousewrightError } from '../../errors.js';
import type { WaitOptions } from '../windows/windows.js';
import { clickStep } from './click.js';
import type { Subject } from './search.js';
import { noEffect, runAction } from './steps.js';

export async function setChecked(subject: Subject, checked: boolean, options: WaitOptions): Promise<void> {
  const call = checked ? 'check' : 'uncheck';
  await runAction(subject, `locator.${call}`, options, async (steps) => {
    const element = await steps.element('be checked');
    const what = describeNode(element);
    if (element.states.checked === undefined)
      throw new MousewrightError(
        'UNSUPPORTED',
        `${call} needs to read whether ${what} is checked, and its program does not tell. Click it instead.`,
      );
    if (element.states.checked === checked) return;
    if (element.role === 'radio' && !checked)
      throw new MousewrightError('INVALID_ARGUMENT', `A click cannot uncheck ${what}. Check another one of its group.`);
    const clicked = await clickStep(steps);
    // The query may name the state that has just changed, so the element is read, and not searched for.
    const now = await steps.waitUntil(clicked, ({ states }) => (states.checked ?? false) === checked);
    if (!now) throw noEffect(`The click landed, and ${what} went away before its state could be read.`);
    if ((now.states.checked ?? false) !== checked)
      throw noEffect(`The click landed, and ${what} is still ${checked ? 'unchecked' : 'checked'}.`);
  });
}
