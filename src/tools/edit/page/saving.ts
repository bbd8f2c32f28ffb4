import { untilIdle } from './busy.js';
import { byId, explain, say } from './dom.js';
import type { Drafts } from './drafts.js';
import { lacksPicture, type Model } from './model.js';
import type { EditedMap } from './protocol.js';
import { call, ENDED, server } from './server.js';

/** What is wrong with a map, although it is saved. */
function warningsOf({ regions, size }: EditedMap): string[] {
  const lacking = regions.find(lacksPicture);
  return [
    ...(lacking ? [`No program can load it while the picture of ${lacking.name} is missing.`] : []),
    ...(!size && regions.some(({ rect }) => rect) ? ["It has no size, so the window's is not checked."] : []),
  ];
}

/** Gives the function that saves. A failure leaves the edits as they are, and shows until a save works. */
export function attachSaving(model: Model, drafts: Drafts): () => Promise<void> {
  let last: Promise<void> = Promise.resolve();
  let hasEnded = false;

  function showFailure(text: string, offersCopy: boolean): void {
    byId('unsaved').hidden = false;
    byId('save-copy').hidden = !offersCopy;
    say('unsaved-reason', text, 'bad');
  }

  function showEnded(): void {
    const advice = drafts.isKept
      ? 'Start it again, and it offers your unsaved edits.'
      : 'Download your edits, start it again, and press Open edits.';
    const words = [
      model.edits() && advice,
      model.typed().includes(null) && 'What you are typing is not valid, and is only in this page.',
    ];
    showFailure(`${ENDED} ${words.filter(Boolean).join(' ') || 'This page has no unsaved edit.'}`, false);
  }

  function fail(reason: string, offersCopy: boolean): void {
    if (reason !== ENDED) showFailure(`${reason} Your edits are still here.`, offersCopy);
  }

  async function write(how: 'save' | 'saveCopy'): Promise<void> {
    await untilIdle();
    if (!model.commitFields()) return say('message', 'Not saved. Mend the marked field first.', 'bad');
    const { content, map, size } = model;
    const answer = await call(how, { revision: map.revision, regions: model.toSave(), size });
    if ('conflict' in answer) return fail(answer.conflict, true);
    [byId('unsaved').hidden, hasEnded] = [true, false];
    model.noteSaved(answer, content);
    await drafts.keep();
    if (model.dirty) return;
    const warnings = warningsOf(answer);
    const saved = how === 'save' ? 'Saved.' : `Saved as ${answer.file}, which you are now editing.`;
    say('message', [saved, ...warnings].join(' '), warnings.length > 0 ? 'warn' : 'good');
  }

  /** A save waits for the one before it, whose revision it needs. */
  function save(how: 'save' | 'saveCopy'): Promise<void> {
    last = last.then(() => write(how)).catch((error: unknown) => fail(explain(error), how === 'saveCopy'));
    return last;
  }

  byId('save-copy').addEventListener('click', async () => {
    byId('save-copy').disabled = true;
    await save('saveCopy');
    byId('save-copy').disabled = false;
  });
  server.addEventListener('ended', () => ((hasEnded = true), showEnded()));
  for (const event of ['change', 'typing']) model.addEventListener(event, () => hasEnded && showEnded());
  return () => save('save');
}
