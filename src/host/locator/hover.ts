import { centreOf } from '../../geometry.js';
import { LEFT_CLICK } from '../contract-calls.js';
import { plan } from '../input/channels.js';
import { intents } from '../input/intents.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import { readAimOptions, regionOf, type AimOptions } from './click.js';
import type { Subject } from './search.js';

export async function hover(subject: Subject, options: WaitOptions & AimOptions): Promise<void> {
  const [press, rest] = readAimOptions(options);
  const { timeoutMs, signal } = checkWait(rest);
  const { calls, motion } = subject.context;
  const region = regionOf(subject, timeoutMs, { ...press, anyPart: true });
  await calls.atRegion('locator.hover', region, { ...LEFT_CLICK, clicks: 0 }, { signal }, (action, attempt) => {
    const ops = plan(action, motion, attempt, intents.moveTo(centreOf(attempt.pressIn)));
    return action.play({ ops, target: attempt.target, posted: null, located: attempt.located });
  });
}
