import { attempt, byId, delay, explain, onClick, say } from './dom.js';
import type { Edits, Model } from './model.js';
import type { EditedRegion } from './protocol.js';
import { call } from './server.js';

const FORMAT = 'Mousewright editor edits 1';
/** A drag changes the model at every step, and the server gets the edits no more often than this. */
const REST_MS = 100;

const hasNumbers = (value: unknown, fields: readonly string[]): boolean =>
  fields.every((field) => Number.isFinite(Object(value)[field]));

const isRegion = (region: EditedRegion | null): boolean =>
  typeof region?.name === 'string' &&
  typeof region.look === 'object' &&
  (region.rect === null ? region.look !== null : hasNumbers(region.rect, ['left', 'top', 'right', 'bottom']));

const isEdits = (edits: Edits | null): boolean =>
  Array.isArray(edits?.changed) &&
  edits.changed.every(isRegion) &&
  Array.isArray(edits.deleted) &&
  (edits.size === null || hasNumbers(edits.size, ['width', 'height']));

/** Null for a text that is no draft. */
function parseDraft(text: string): Edits[] | null {
  try {
    const { format, edits } = JSON.parse(text) as { format: unknown; edits: Edits[] };
    return format === FORMAT && edits.every(isEdits) ? edits : null;
  } catch {
    return null;
  }
}

/** Has the server keep the unsaved edits, and offers those that an earlier page has left. */
export class Drafts {
  /** An earlier page's edits stay in the draft until the user restores or discards them. */
  private offered: readonly Edits[];
  private kept: string | null;
  private last: Promise<void> = Promise.resolve();
  private isDue: boolean = false;

  constructor(
    private readonly model: Model,
    stored: string | null,
  ) {
    this.kept = stored;
    this.offered = parseDraft(stored ?? '') ?? [];
    byId('offer').hidden = this.offered.length === 0;
    const names = [
      ...new Set(this.offered.flatMap(({ changed, deleted }) => [...changed.map(({ name }) => name), ...deleted])),
    ];
    say(
      'offer-text',
      `Edits from last time were not saved: ${names.slice(0, 5).join(', ') || 'the size'}${names.length > 5 ? ', and more' : ''}.`,
      'warn',
    );
    onClick('restore', 'message', () => this.answer(this.offered));
    onClick('discard', 'message', () => this.answer([]));
    onClick('download', 'message', () => this.download());
    onClick('open-edits', 'message', () => byId('edits-file').click());
    byId('edits-file').addEventListener('change', () => attempt('message', () => this.openFile(byId('edits-file'))));
    for (const event of ['change', 'typing']) model.addEventListener(event, () => void this.keepSoon());
  }

  /** Whether the server has all that is unsaved. */
  get isKept(): boolean {
    return this.text() === this.kept;
  }

  keep(): Promise<void> {
    const send = async (): Promise<void> => {
      const text = this.text();
      if (text !== this.kept) await call('keepDraft', { revision: this.model.map.revision, text });
      this.kept = text;
    };
    this.last = this.last
      .then(send)
      .catch((error: unknown) =>
        say('message', `Unsaved changes, which only this page has. ${explain(error)}`, 'warn'),
      );
    return this.last;
  }

  private async keepSoon(): Promise<void> {
    if (this.isDue) return;
    this.isDue = true;
    await delay(REST_MS);
    this.isDue = false;
    await this.keep();
  }

  private text(): string | null {
    const edits = this.offered.concat(this.model.edits() ?? []);
    return edits.length > 0 ? JSON.stringify({ format: FORMAT, edits }) : null;
  }

  private answer(restored: readonly Edits[]): Promise<void> {
    [this.offered, byId('offer').hidden] = [[], true];
    for (const edits of restored) this.model.apply(edits);
    return this.keep();
  }

  private download(): void {
    this.model.commitFields();
    const text = this.text();
    if (text === null) throw new Error('Nothing is unsaved.');
    const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
    const download = `${this.model.map.file.split(/[\\/]/).at(-1)}.edits.json`;
    Object.assign(document.createElement('a'), { href, download }).click();
  }

  /** A download holds all the edits of its page, and so takes the place of what the server has kept of them. */
  private async openFile(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    const edits = parseDraft(await file.text());
    input.value = '';
    if (!edits) throw new Error(`${file.name} holds no edits that this page has downloaded.`);
    await this.answer(edits);
  }
}
