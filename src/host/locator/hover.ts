import { centreOf } from '../../geometry.js';
import { LEFT_CLICK } from '../contract-calls.js';
import { plan } from '../input/channels.js';
import { intents } from '../input/intents.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import type { SelectorSource } from './query.js';
import { Search, type LocatorContext } from './search.js';

export async function hover(context: LocatorContext, source: SelectorSource, options: WaitOptions): Promise<void> {
  const { timeoutMs, signal } = checkWait(options);
  const search = new Search(context, source, timeoutMs);
  await context.calls.atRegion('locator.hover', search, { ...LEFT_CLICK, clicks: 0 }, { signal }, (action, attempt) => {
    const ops = plan(action, context.motion, attempt, intents.moveTo(centreOf(attempt.pressIn)));
    return action.play({ ops, target: attempt.target, posted: null, located: attempt.located });
  });
}
