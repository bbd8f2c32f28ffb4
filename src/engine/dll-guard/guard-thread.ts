import { need, type Watch } from '../../desktop/ports/index.js';
import { openDesktop } from '../../desktop/registry.js';
import { serve } from '../../thread.js';
import type { GuardRequest } from './guard.js';
import { Mailbox, PHASE } from './mailbox.js';
import { DllInputValidator, type DllVerdict } from './validator.js';

const PUMP_MS = 2;

serve<GuardRequest, void, 'ready' | DllVerdict>(async ({ address, rules, memory }, notify) => {
  const desktop = await openDesktop(address);
  const mailbox = new Mailbox(memory);
  const validator = new DllInputValidator(rules, mailbox);
  let watch: Watch | undefined;
  try {
    watch = need(desktop, 'listener').watch((observed) => validator.swallows(observed));
    notify('ready');
    while (mailbox.phase === PHASE.judging) watch.pump(PUMP_MS);
    if (mailbox.phase === PHASE.late) notify(validator.verdict);
    while (mailbox.phase === PHASE.late) watch.pump(PUMP_MS);
  } finally {
    watch?.stop();
    desktop.close();
  }
  notify(validator.verdict);
});
