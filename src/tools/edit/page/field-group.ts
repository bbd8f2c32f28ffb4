import { byId, explain, say } from './dom.js';

/** Text fields that give one value together. What is typed stays until it is taken or given up, with a message while it is not valid. */
export class FieldGroup {
  private readonly inputs: readonly HTMLInputElement[];
  private shown: readonly string[] = [];
  private source: unknown;

  /**
   * `read` throws the message for texts that are not valid, and else gives the function that takes them. `onTyping` is
   * called when a text has been typed, taken or given up.
   */
  constructor(
    ids: readonly string[],
    private readonly problemId: string,
    private readonly read: (texts: string[]) => () => void,
    private readonly onTyping: () => void,
  ) {
    this.inputs = ids.map((id) => byId(id));
    this.show(
      ids.map(() => ''),
      null,
    );
    for (const input of this.inputs) {
      input.setAttribute('aria-describedby', problemId);
      input.addEventListener('change', () => this.commit());
      input.addEventListener('blur', () => this.commit());
      input.addEventListener('input', () => byId(problemId).textContent && this.check());
      input.addEventListener('input', onTyping);
      // The browser's own undo would change a field behind the model's back.
      input.addEventListener('beforeinput', (event) => event.inputType.startsWith('history') && event.preventDefault());
    }
  }

  get isEdited(): boolean {
    return this.inputs.some(({ value, validity }, i) => value !== this.shown[i] || validity.badInput);
  }

  /** The function that would take what is typed. Null if that is not valid. */
  get pending(): (() => void) | null {
    try {
      return this.readTyped();
    } catch {
      return null;
    }
  }

  /** `source` stands for what the texts come from. While that stays the same, they do not overwrite what is being typed. */
  show(texts: readonly (string | number)[], source: unknown): void {
    if (source === this.source && this.isEdited) return;
    this.inputs.forEach((input, i) => {
      if (input.value !== String(texts[i]) || input.validity.badInput) input.value = String(texts[i]);
    });
    [this.shown, this.source] = [this.inputs.map(({ value }) => value), source];
    this.mark('');
  }

  revert(): void {
    this.inputs.forEach((input, i) => (input.value = this.shown[i]!));
    this.mark('');
    this.onTyping();
  }

  /** Gives false if what is typed is not valid. */
  commit(): boolean {
    const take = this.check();
    if (take && this.isEdited) {
      this.shown = this.inputs.map(({ value }) => value);
      take();
      this.onTyping();
    }
    return take !== null;
  }

  private readTyped(): () => void {
    return this.isEdited ? this.read(this.inputs.map(({ value }) => value.trim())) : () => {};
  }

  private check(): (() => void) | null {
    try {
      const take = this.readTyped();
      this.mark('');
      return take;
    } catch (error) {
      this.mark(`${explain(error)} Esc brings back the old value.`);
      return null;
    }
  }

  private mark(problem: string): void {
    say(this.problemId, problem, 'bad');
    this.inputs.forEach((input, i) => (input.ariaInvalid = String(!!problem && input.value !== this.shown[i])));
  }
}
