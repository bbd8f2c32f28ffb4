import t from 'tap';
import { createWin32Clock } from '../../dist/src/desktop/win32/clock.js';
import { kernel32 } from '../../dist/src/desktop/win32/libs/kernel32.js';
import { ntdll } from '../../dist/src/desktop/win32/libs/ntdll.js';
import { isWine } from '../../dist/src/desktop/win32/wine/detect.js';
import { underWine } from '../support/desk.js';
import { replace } from '../support/replace.js';

t.equal(isWine(), underWine, 'Wine is known by its ntdll');

function record(t, library, name, pick) {
  const calls = [];
  replace(t, library, name, (real, ...args) => {
    calls.push(pick(...args));
    return real(...args);
  });
  return calls;
}

for (const [system, wineExport] of [
  ['Windows', 0],
  ['Wine', 1],
]) {
  t.test(`the clock, on a system that says it is ${system}`, async (t) => {
    replace(t, kernel32, 'GetProcAddress', () => wineExport);
    const flags = record(t, kernel32, 'CreateWaitableTimerExW', (attributes, name, flags) => flags);
    const timers = record(t, kernel32, 'SetWaitableTimer', (timer, due) => due[0]);
    const naps = record(t, ntdll, 'NtDelayExecution', (alertable, due) => due[0]);
    const clock = createWin32Clock();
    t.teardown(clock.close);
    const endsEarly = (waitMs) => {
      const dueMs = clock.now() + waitMs;
      clock.sleepUntil(dueMs);
      return clock.now() < dueMs;
    };

    t.strictSame([-5, 0, 0.01, 0.2, 0.9, 1.6, 8, 40].filter(endsEarly), [], 'no sleep ends early');
    t.equal(flags[0], 2, 'it asks for a high-resolution timer');
    t.ok(timers.length > 0, 'and sets it');
    t.ok(
      [...timers, ...naps].every((due) => due < 0n && due > -400_000n),
      'every wait is relative, and shorter than the sleep',
    );
    t.equal(naps.length > 0, system === 'Wine', "only Wine's plain sleep is fine enough to end one");

    replace(t, kernel32, 'SetWaitableTimer', () => 0);
    t.notOk(endsEarly(5), 'a timer that fails does not cut a sleep short');
  });
}
