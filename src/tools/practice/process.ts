// The practice window's own process. It prints its handle, then each event, a line of JSON each.
import { createInterface } from 'node:readline';
import type { Address, SurfaceEvent } from '../../desktop/ports/index.js';
import { openSurface } from '../../desktop/registry.js';
import { nowMs, startTimer, yieldToEventLoop } from '../../timers.js';
import { NAMED_BUTTON, PRACTICE_SIZE, PRACTICE_TITLE } from './layout.js';
import { LATE_MS } from './targets.js';
import { PracticeView } from './view.js';

const FRAME_MS = 33;

const print = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value)}\n`);
const view = new PracticeView();
let changed = true;

function onEvent(event: SurfaceEvent): void {
  view.receive(event);
  changed = true;
  print(event);
}

// The input ends when the parent closes it, or dies.
process.stdin.on('end', () => process.exit());
createInterface(process.stdin).on('line', (line) => {
  if (line === 'hide') [view.late, changed] = [false, true];
  else startTimer(LATE_MS, () => ([view.late, changed] = [true, true]));
});
process.stdout.on('error', () => process.exit());

const surface = await openSurface(JSON.parse(process.argv[2]!) as Address, {
  title: PRACTICE_TITLE,
  ...PRACTICE_SIZE,
  onEvent,
  onKey: (key) => print({ key }),
  ...(process.argv[3] === 'named' && {
    button: { ...NAMED_BUTTON, onClick: () => print({ clicked: NAMED_BUTTON.name }) },
  }),
});
print({ hwnd: surface.hwnd });
for (let drawnMs = -Infinity; surface.pump(); await yieldToEventLoop()) {
  if (!changed || nowMs() - drawnMs < FRAME_MS) continue;
  changed = false;
  surface.present(view.draw());
  drawnMs = nowMs();
}
process.exit();
