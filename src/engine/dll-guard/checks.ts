import { throwIfAborted } from '../../desktop/clock.js';
import { toFailure, type Failure } from '../../thread.js';
import { checkAim } from '../checks.js';
import { PressGuard } from '../resolve/press-guard.js';
import type { Turn } from '../turn.js';
import { Mailbox, PHASE, type Question } from './mailbox.js';
import { HOOK_WAIT_MS, type DllRules } from './validator.js';

const SERVE_MS = 5;

/** Why an event of a DLL was kept back. */
export interface Objection {
  readonly failure: Failure;
  /** A locator's target was no longer there, which is no fault of the DLL's. */
  readonly targetLost: boolean;
}

/** Checks a DLL's input for the hook until the call has ended, and gives the first objection. */
export function checkDllInput(
  { desktop, progress }: Turn,
  rules: DllRules,
  memory: SharedArrayBuffer,
): Objection | null {
  const mailbox = new Mailbox(memory);
  // The DLL moves the cursor past the engine, which must not take that for a person's hand.
  progress.trail.length = 0;
  let pressGuard = rules.located && new PressGuard(desktop, rules.located, { entered: false });
  let objection: Objection | null = null;

  function examine({ type, at, button }: Question): Objection | null {
    if (type === 'leave') return (desktop.sync?.waitUntilRead(rules.target.root, HOOK_WAIT_MS / 2), null);
    const lost = pressGuard?.check([type === 'move' ? { type, at } : { type: 'button', at, button, down: true }]);
    if (lost || type === 'move') return lost ? { failure: toFailure(lost), targetLost: true } : null;
    pressGuard = undefined;
    const refusal = checkAim(desktop, rules.target, rules.pressIn, at);
    return refusal && { failure: toFailure(refusal), targetLost: false };
  }

  function mayPass(question: Question): boolean {
    try {
      objection ??= examine(question);
    } catch (error) {
      objection = { failure: toFailure(error), targetLost: false };
    }
    return objection === null;
  }

  for (; mailbox.phase === PHASE.judging; throwIfAborted()) mailbox.serve(SERVE_MS, mayPass);
  return objection;
}
