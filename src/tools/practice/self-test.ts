// Checks each kind of input and reading against the practice window, which tells what has reached it.
import { keyName } from '../../desktop/key-names.js';
import type { Address } from '../../desktop/ports/index.js';
import { messageOf, MousewrightError } from '../../errors.js';
import { formatPoint, samePoint, topLeft } from '../../geometry.js';
import type { Host } from '../../host/types.js';
import { DOT, NAMED_BUTTON } from './layout.js';
import { drawTargets, GREYED } from './targets.js';
import { openPracticeWindow, type NamedPracticeWindow } from './window.js';

export interface CheckResult {
  readonly check: string;
  readonly passed: boolean;
  /** What the window has received, or the error. */
  readonly detail: string;
}

type Check = (host: Host, window: NamedPracticeWindow) => Promise<Omit<CheckResult, 'check'>>;

/** Every keyboard layout has these. */
const KEYS = ['Space', 'Left', 'End'] as const;
const WAIT = { timeoutMs: 10_000 };

const CHECKS: Record<string, Check> = {
  async click(host, window) {
    await host.locate(window.hwnd, { rect: DOT }).click(WAIT);
    const presses = (await window.take(1)).filter(({ type }) => type === 'down');
    const passed = presses.length === 1 && samePoint(presses[0]!, topLeft(DOT));
    const received = presses.map(formatPoint).join(' and ') || 'nothing';
    return { passed, detail: `aimed at ${formatPoint(topLeft(DOT))}, and the window received ${received}` };
  },
  async keys(host, window) {
    for (const key of KEYS) await host.keyboard.press(key, { window: window.hwnd });
    const [sent, received] = [KEYS, (await window.takeKeys(KEYS.length)).map(keyName)].map((keys) => keys.join(' '));
    return { passed: received === sent, detail: `pressed ${sent}, and the window received ${received || 'nothing'}` };
  },
  async capture(host, { hwnd }) {
    const found = topLeft((await host.locate(hwnd, { picture: drawTargets().greyedSave }).waitFor(WAIT)).rect);
    const detail = `found at ${formatPoint(found)} what is drawn at ${formatPoint(topLeft(GREYED))}`;
    return { passed: samePoint(found, topLeft(GREYED)), detail };
  },
  async names(host, window) {
    await host.locate(window.hwnd, { role: 'button', name: NAMED_BUTTON.name }).click(WAIT);
    const count = await window.takeButtonClicks();
    return {
      passed: count === 1,
      detail: `clicked the button "${NAMED_BUTTON.name}", which received ${count} click(s)`,
    };
  },
};

const describe = (error: unknown): string =>
  `${error instanceof MousewrightError ? `${error.code}: ` : ''}${messageOf(error)}`;

/** A check that fails does not stop the others. The focus and the pointer are put back. */
export async function runSelfTest(host: Host, address: Address): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  try {
    const [focus, cursor] = [host.windows.foreground()?.hwnd, host.mouse.position()];
    const window = await openPracticeWindow(address, { isNamed: true });
    for (const [check, run] of Object.entries(CHECKS))
      results.push({
        check,
        ...(await run(host, window).catch((error) => ({ passed: false, detail: describe(error) }))),
      });
    await window.close();
    await Promise.allSettled([host.mouse.moveTo(cursor), focus && host.windows.focus(focus)]);
  } catch (error) {
    results.push({ check: 'window', passed: false, detail: describe(error) });
  }
  return results;
}
