import { need, type Address, type Desktop } from '../../desktop/ports/index.js';
import { openDesktop } from '../../desktop/registry.js';
import { serve } from '../../thread.js';
import { yieldToEventLoop } from '../../timers.js';

import { ClipboardState } from './clipboard-state.js';

export type ClipboardRequest =
  | { type: 'read'; address: Address }
  /** `state` is the memory of a `ClipboardState`. */
  | { type: 'write'; address: Address; text: string; state: SharedArrayBuffer }
  | { type: 'close' };

let desktop: Desktop | null = null;
let state: ClipboardState | null = null;
let serving = false;

/** On Linux the writer hands its text out at each paste, also while the engine waits for the program that pastes. */
async function keepServing(): Promise<void> {
  if (serving) return;
  serving = true;
  try {
    do await yieldToEventLoop();
    while (desktop?.clipboard?.serve?.());
  } finally {
    serving = false;
    state!.owned = false;
  }
}

serve<ClipboardRequest, string>(async (request) => {
  if (request.type === 'close') {
    desktop?.close();
    desktop = null;
    return '';
  }
  const clipboard = need((desktop ??= await openDesktop(request.address)), 'clipboard');
  if (request.type === 'read') return clipboard.read();
  state = new ClipboardState(request.state);
  clipboard.write(request.text, (tookText) => state!.noteRequest(tookText));
  state.owned = clipboard.serve !== undefined;
  // A server that has gone is told of by the next call.
  keepServing().catch(() => {});
  return '';
});
