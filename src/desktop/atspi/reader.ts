import type { Bus, Call, Ref } from '../linux/bus.js';
import { CALLS, hasState, keyOf, QUESTIONS, type Answers } from './protocol.js';

export type Answered<Name extends keyof Answers> = { [Key in Name]: Answers[Key] | null };

/** Asks programs about their objects, and keeps the answers. One reader stands for one moment. */
export class Reader {
  private readonly known: Map<string, Partial<Record<keyof Answers, unknown>>> = new Map();

  constructor(
    private readonly bus: Bus,
    private readonly limitMs: number,
  ) {}

  /** Puts the same questions to many objects at once. An object that is gone, or lacks the interface, answers null. */
  ask<Name extends keyof Answers>(refs: readonly Ref[], ...names: Name[]): Answered<Name>[] {
    const open: { answers: Record<string, unknown>; name: Name; call: Call }[] = [];
    const results = refs.map((ref) => {
      const key = keyOf(ref);
      const answers = this.known.get(key) ?? this.known.set(key, {}).get(key)!;
      for (const name of names) {
        if (name in answers) continue;
        answers[name] = null;
        open.push({ answers, name, call: QUESTIONS[name](ref) });
      }
      return answers as Answered<Name>;
    });
    this.callAll(open.map(({ call }) => call)).forEach((value, i) => (open[i]!.answers[open[i]!.name] = value));
    return results;
  }

  one<Name extends keyof Answers>(ref: Ref, name: Name): Answers[Name] | null {
    return this.ask([ref], name)[0]![name];
  }

  has(ref: Ref, state: number): boolean {
    return hasState(this.one(ref, 'states'), state);
  }

  /** These answers are not kept. */
  callAll<T>(calls: readonly Call[]): (T | null)[] {
    return calls.length === 0 ? [] : this.bus.callAll<T>(calls, this.limitMs);
  }

  call<T>(call: Call): T | null {
    return this.callAll<T>([call])[0]!;
  }

  /** GTK 4.18 gives no text for the usual end offset of -1, so each text's real length is passed. */
  texts(refs: readonly Ref[]): (string | null)[] {
    const lengths = this.ask(refs, 'length').map(({ length }) => length);
    const texts = this.callAll<string>(refs.flatMap((ref, i) => (lengths[i] ? CALLS.text(ref, lengths[i]) : [])));
    let next = 0;
    return lengths.map((length) => (length ? texts[next++]! : length === 0 ? '' : null));
  }
}
