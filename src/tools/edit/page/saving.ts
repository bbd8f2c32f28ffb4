import { byId, say } from './dom.js';
import type { Live } from './live.js';
import type { Model } from './model.js';
import { call } from './server.js';

/** Gives the function that saves. A failure leaves the edits as they are, and shows until a save works. */
export function attachSaving(model: Model, live: Live): () => Promise<void> {
  let last: Promise<void> = Promise.resolve();

  function showFailure(text: string, offersCopy: boolean): void {
    byId('unsaved').hidden = false;
    byId('save-copy').hidden = !offersCopy;
    say('unsaved-reason', `${text} Your edits are still here.`, 'bad');
  }

  async function write(how: 'save' | 'saveCopy'): Promise<void> {
    const { regions, map } = model;
    const answer = await call(how, { revision: map.revision, regions: model.toSave(), hwnd: live.hwnd ?? undefined });
    if ('conflict' in answer) return showFailure(answer.conflict, true);
    byId('unsaved').hidden = true;
    model.noteSaved(answer, regions);
    say('message', how === 'save' ? 'Saved.' : `Saved as ${answer.file}, which you are now editing.`, 'good');
  }

  /** A save waits for the one before it, whose revision it needs. */
  function save(how: 'save' | 'saveCopy'): Promise<void> {
    // A field that is being typed in gives its value when it loses the focus.
    byId('canvas').focus();
    last = last.then(() => write(how)).catch((error: Error) => showFailure(error.message, how === 'saveCopy'));
    return last;
  }

  byId('save-copy').addEventListener('click', () => void save('saveCopy'));
  return () => save('save');
}
