import { toScreen } from '../../desktop/frame.js';
import { need, unlessGone, type Watch } from '../../desktop/ports/index.js';
import { openDesktop } from '../../desktop/registry.js';
import { centreOf } from '../../geometry.js';
import { serve } from '../../thread.js';
import { checkAim } from '../checks.js';
import { PHASE, type GuardRequest } from './guard.js';
import { DllReferee, type DllVerdict } from './referee.js';

const PUMP_MS = 2;

serve<GuardRequest, void, 'ready' | DllVerdict>(async ({ address, rules, phase }, notify) => {
  const desktop = await openDesktop(address);
  const referee = new DllReferee(desktop, rules);
  const now = (): number => Atomics.load(phase, 0);
  let watch: Watch | undefined;
  try {
    // A thread's first calls are slow, and Windows waits for a hook only so long.
    unlessGone(() => checkAim(desktop, rules.target, rules.pressIn, toScreen(rules.frame, centreOf(rules.pressIn))));
    watch = need(desktop, 'listener').watch((observed) => referee.swallows(observed, now() === PHASE.late));
    notify('ready');
    while (now() === PHASE.judging) watch.pump(PUMP_MS);
    if (now() === PHASE.late) notify(referee.verdict);
    while (now() === PHASE.late) watch.pump(PUMP_MS);
  } finally {
    watch?.stop();
    desktop.close();
  }
  notify(referee.verdict);
});
