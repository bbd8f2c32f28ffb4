import { systemClock } from '../clock.js';
import { BusError, type Bus, type Call, type Ref } from '../linux/bus.js';
import { tooSlow, TREE_GRACE_MS, type Known } from '../ports/index.js';
import { remember } from './node.js';
import { CALLS, hasState, isObject, keyOf, QUESTIONS, type Answers } from './protocol.js';

export type Answered<Name extends keyof Answers> = { [Key in Name]: Answers[Key] | null };

/** The errors with which toolkits say that an object lacks an interface, or a child at some index. */
const LACKS =
  /\.(Unknown(Object|Interface|Method|Property)|InvalidArgs|NotSupported|Code1[35]) |\.Failed (Get failed|Property unavailable)/;
/** The errors that the question for an object's kind gets when the object, or its whole program, has gone. */
const GONE = /\.(Unknown(Object|Interface|Method)|ServiceUnknown|NameHasNoOwner)$/;
/** Every object that exists can answer these. */
const REQUIRED = /^(Name|ChildCount|GetChildren|GetState)$/;

const memberOf = ({ method, args }: Call): string =>
  method.endsWith('.Get') ? `${args![1]}` : method.split('.').at(-1)!;

/** Asks programs about their objects, and keeps the answers. One reader stands for one moment. */
export class Reader {
  /** Why each answer that was used so far, and could not be had, is unknown. Such an answer is null too. */
  readonly doubts: string[] = [];
  private readonly answers: Map<string, Record<string, unknown>> = new Map();
  private readonly failures: Map<string, string> = new Map();
  private readonly startMs: number = systemClock.now();

  /** `limitMs` holds for all calls together, and `silenceMs` for a time without any answer. */
  constructor(
    readonly bus: Bus,
    private readonly limitMs: number,
    private readonly silenceMs: number = limitMs,
  ) {}

  get leftMs(): number {
    return this.startMs + this.limitMs + TREE_GRACE_MS - systemClock.now();
  }

  /** Notes why something is unknown, and gives what stands in for it. */
  doubt<T>(why: string, standIn: T): T {
    this.doubts.push(why);
    return standIn;
  }

  /** The result of `read`, unless that rests on something unknown. */
  known<T>(read: () => T): Known<T> {
    const [before, result] = [this.doubts.length, read()];
    return this.doubts.length > before ? 'unknown' : result;
  }

  /** Puts the same questions to many objects at once. An object that is gone, or lacks the interface, answers null. */
  ask<Name extends keyof Answers>(refs: readonly Ref[], ...names: Name[]): Answered<Name>[] {
    const open: { answers: Record<string, unknown>; name: Name; call: Call }[] = [];
    const results = refs.map((ref) => {
      const answers = remember(this.answers, keyOf(ref), (): Record<string, unknown> => ({}));
      for (const name of names) {
        if (!(name in answers)) open.push({ answers, name, call: QUESTIONS[name](ref) });
        const failure = this.failures.size > 0 && this.failures.get(`${keyOf(ref)} ${name}`);
        answers[name] ??= failure ? this.doubt(failure, null) : null;
      }
      return answers as Answered<Name>;
    });
    const keepFailure = (i: number, why: string): unknown =>
      this.failures.set(`${keyOf(open[i]!.call.to)} ${open[i]!.name}`, why);
    const calls = open.map(({ call }) => call);
    this.callAll(calls, keepFailure).forEach((value, i) => (open[i]!.answers[open[i]!.name] = value));
    return results;
  }

  /** One answer of each object. */
  each<Name extends keyof Answers>(refs: readonly Ref[], name: Name): (Answers[Name] | null)[] {
    return this.ask(refs, name).map((answers) => answers[name]);
  }

  one<Name extends keyof Answers>(ref: Ref, name: Name): Answers[Name] | null {
    return this.ask([ref], name)[0]![name];
  }

  has(ref: Ref, state: number): boolean {
    return hasState(this.one(ref, 'states'), state);
  }

  related(ref: Ref, relation: number): Ref[] {
    const [, targets = []] = this.one(ref, 'relations')?.find(([type]) => type === relation) ?? [];
    return targets.filter(isObject);
  }

  attribute(ref: Ref, name: string): string | undefined {
    return this.one(ref, 'attributes')?.find(([each]) => each === name)?.[1];
  }

  /** These answers are not kept. */
  callAll<T>(calls: readonly Call[], onFailure?: (index: number, why: string) => void): (T | null)[] {
    return this.exchange<T>(calls).map((reply, i) => {
      if (!(reply instanceof BusError)) return reply;
      const call = calls[i]!;
      if ((LACKS.test(`${reply.name} ${reply.message}`) && !REQUIRED.test(memberOf(call))) || this.isGone(call.to))
        return null;
      const why = `it answers ${memberOf(call)} with the error ${reply.name}`;
      onFailure?.(i, why);
      return this.doubt(why, null);
    });
  }

  call<T>(call: Call): T | null {
    return this.callAll<T>([call])[0]!;
  }

  /** The object that each call finds, without the calls that find none. */
  objects(calls: readonly Call[]): Ref[] {
    return this.callAll<Ref>(calls).filter(isObject);
  }

  /** GTK 4.18 gives no text for the usual end offset of -1, so each text's real length is passed. */
  texts(refs: readonly Ref[]): (string | null)[] {
    const lengths = this.each(refs, 'length');
    const texts = this.callAll<string>(refs.flatMap((ref, i) => (lengths[i] ? CALLS.text(ref, lengths[i]) : [])));
    let next = 0;
    return lengths.map((length) => (length ? texts[next++]! : length === 0 ? '' : null));
  }

  private isGone(ref: Ref): boolean {
    const [reply] = this.exchange([QUESTIONS.kind(ref)]);
    return reply instanceof BusError && GONE.test(reply.name);
  }

  private exchange<T>(calls: readonly Call[]): (T | BusError)[] {
    const checkTime = (): void => {
      if (this.leftMs < 0) throw tooSlow(this.limitMs);
    };
    return calls.length === 0 ? [] : this.bus.exchange<T>(calls, this.silenceMs, checkTime);
  }
}
