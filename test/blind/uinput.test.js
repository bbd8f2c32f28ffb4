import fs from 'node:fs';
import t from 'tap';
import { runInGuest } from '../lab/guest.js';
import { exactly } from '../support/exactly.js';
import { mousewrightJson } from '../support/programs.js';

// A reader for each device, which opens it only once it exists, as a compositor does.
const INIT = `
  insmod /evdev.ko; insmod /uinput.ko
  for kind in keyboard pointer; do (
    until name=$(grep -ls "^Mousewright virtual $kind$" /sys/class/input/event*/device/name); do sleep 0.1; done
    cat "/dev/input/$(echo "$name" | cut -d/ -f5)" > /tmp/$kind 2>/dev/null
  ) & done
  node test/blind/uinput-guest.js || exit
  wait
  for kind in keyboard pointer; do echo "$kind $(base64 -w0 /tmp/$kind)"; done`;

const [SYN, KEY, REL, ABS] = [0, 1, 2, 3];

function decode(base64) {
  const bytes = Buffer.from(base64, 'base64');
  return Array.from({ length: bytes.length / 24 }, (_, i) => bytes.subarray(24 * i)).map((event) => ({
    type: event.readUInt16LE(16),
    code: event.readUInt16LE(18),
    value: event.readInt32LE(20),
  }));
}

t.test('what is sent is what evdev gives back', async (t) => {
  const output = await runInGuest(INIT, ['test/blind/uinput-guest.js']);
  const line = (name) => new RegExp(`^${name} (.*)`, 'm').exec(output)?.[1] ?? t.fail(output);
  exactly(t, JSON.parse(line('told')), {
    noSize: /^INVALID_ARGUMENT: screenSize/,
    untypable: /^UNSUPPORTED.*U\+00E9/,
    offScreen: /^OFF_SCREEN/,
    window: /^UNSUPPORTED/,
  });

  const keys = decode(line('keyboard')).filter(({ type, code }) => type !== SYN || code !== 0);
  t.strictSame(
    keys.map(({ code, value }) => (value ? code : -code)),
    [30, -30, 42, 44, -42, -44, 42, 2, -42, -2, 28, -28, 29, 183, -183, -29, 100, -100],
    'a Z ! Enter, Ctrl+F13, and the Alt that the exit released',
  );

  // libinput spreads an axis's values, of which a pixel has four, evenly over the screen.
  const [at, seen] = [[0, 0], []];
  let moves = 0;
  for (const { type, code, value } of decode(line('pointer'))) {
    if (type === ABS) [at[code], moves] = [Math.floor(value / 4), moves + (code === 0)];
    if (type === KEY) seen.push({ event: [code - 0x110, value, ...at], moves });
    if (type === REL) seen.push({ event: ['wheel', code, value], moves });
    if (type === KEY || type === REL) moves = 0;
  }
  const click = (button, ...place) => [1, 0].map((value) => [button, value, ...place]);
  t.strictSame(
    seen.map(({ event }) => event),
    [
      ...click(0, 0, 0),
      ...click(1, 1365, 767),
      ...click(2, 1365, 767),
      [0, 1, 100, 200],
      [0, 0, 900, 500],
      ['wheel', 8, -2],
      ['wheel', 6, 1],
      ...click(3, 900, 500),
    ],
  );
  t.equal(seen[4].moves, 1, 'a move to the same pixel is not dropped');
  t.ok(seen[7].moves > 2, "the drag has the plugin's motion");
});

t.test('without the device, the error gives the udev rule', { skip: fs.existsSync('/dev/uinput') }, async (t) => {
  const error = { code: 'NO_DESKTOP', message: /KERNEL=="uinput".*rules\.d/ };
  exactly(t, await mousewrightJson(['doctor', '--backend', 'uinput', '--screen-size', '800,600']), { error });
  exactly(t, await mousewrightJson(['doctor']), {
    error: { message: /'portal' will not work here.*'uinput' will not work here/ },
  });
});
