// When the retry loop explains a refusal, on virtual time. A real search is cut off 750 ms after the limit, and so is this one.
import t from 'tap';
import { MousewrightError } from '../../dist/src/errors.js';
import { retry } from '../../dist/src/host/retry.js';

/** Waits for a target with tries of `tryMs`. `outcomeAt` gives the code of a try that begins at a time, or null for success. */
async function wait({ timeoutMs, tryMs, explainMs = 2 * tryMs, outcomeAt }) {
  let [nowMs, explanations, owedMs] = [0, 0, 0];
  const cutOffMs = timeoutMs + 750;
  const action = {
    context: { desktop: { clock: { now: () => nowMs, delay: async (ms) => void (nowMs += ms) } } },
    progress: { trail: [] },
    selector: { kind: 'element' },
    race: (promise) => promise,
    async unlessOverdue(query, limitMs) {
      const result = await query;
      const lateMs = Math.max(0, owedMs - limitMs);
      nowMs -= lateMs;
      return lateMs > 0 ? null : result;
    },
  };
  async function attempt() {
    const code = outcomeAt(nowMs);
    nowMs += tryMs;
    return code ? new MousewrightError(code, `${code}.`) : 'found';
  }
  async function explain(_, refusal) {
    explanations++;
    nowMs += owedMs = Math.min(explainMs, cutOffMs - nowMs);
    return owedMs < explainMs ? refusal : new MousewrightError(refusal.code, `${refusal.message} Advice.`);
  }
  const policy = { timeoutMs, waitsFor: ['NOT_FOUND', 'AMBIGUOUS'], restMs: () => Math.min(7 * tryMs, 500), explain };
  const outcome = await retry(action, attempt, policy).catch(({ message }) => message);
  return { outcome, endMs: nowMs, explanations };
}

t.test('slow tries end with their explanation, in time', async (t) => {
  for (const code of ['NOT_FOUND', 'AMBIGUOUS'])
    for (const [timeoutMs, tryMs] of [
      [1500, 300],
      [1500, 450],
      [10_000, 800],
      [10_000, 2000],
    ]) {
      const { outcome, endMs } = await wait({ timeoutMs, tryMs, outcomeAt: () => code });
      t.strictSame([outcome, endMs <= timeoutMs + 750], [`${code}. Advice.`, true], `tries of ${tryMs} ms: ${endMs}`);
    }
});

t.test('quick tries are explained only at the end, and slow ones not long before it', async (t) => {
  for (const [tryMs, appearsMs] of [
    [20, 9900],
    [500, 6000],
  ]) {
    const outcomeAt = (nowMs) => (nowMs < appearsMs ? 'NOT_FOUND' : null);
    const { outcome, explanations } = await wait({ timeoutMs: 10_000, tryMs, outcomeAt });
    t.strictSame([outcome, explanations], ['found', 0]);
  }
});

t.test('an explanation that never ends leaves time for a last try', async (t) => {
  const outcomeAt = (nowMs) => (nowMs < 9500 ? 'NOT_FOUND' : null);
  const { outcome, endMs, explanations } = await wait({ timeoutMs: 10_000, tryMs: 500, explainMs: 60_000, outcomeAt });
  t.strictSame([outcome, explanations, endMs <= 10_400], ['found', 1, true]);
});

t.test('TIMEOUT gives way to the refusal before it only if the last try had little time', async (t) => {
  for (const [cutFromMs, expected] of [
    [9000, 'NOT_FOUND'],
    [2000, 'TIMEOUT'],
  ]) {
    const outcomeAt = (nowMs) => (nowMs < cutFromMs ? 'NOT_FOUND' : 'TIMEOUT');
    t.equal((await wait({ timeoutMs: 10_000, tryMs: 600, outcomeAt })).outcome.split('.')[0], expected);
  }
});

t.test('an early explanation is not given for another refusal', async (t) => {
  const outcomeAt = (nowMs) => (nowMs < 9000 ? 'NOT_FOUND' : 'AMBIGUOUS');
  t.match((await wait({ timeoutMs: 10_000, tryMs: 500, outcomeAt })).outcome, /^AMBIGUOUS/);
});
