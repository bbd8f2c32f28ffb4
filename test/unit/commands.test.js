import fc from 'fast-check';
import { decodeCommands, encodeCommands, keyName } from 'mousewright';
import t from 'tap';
import { SEEDED, simulate } from '../support/simulation.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

// All 18, with the bytes that tfc 0.7's format gives.
const KNOWN = [
  ['00 01F4', { type: 'Delay', ms: 500 }],
  ['01 00', { type: 'KeyDown', key: 'CapsLock' }],
  ['02 6D', { type: 'KeyUp', key: 'Mute' }],
  ['03 30', { type: 'KeyClick', key: 'K' }],
  ['04 FFD6 0040', { type: 'MouseMoveRel', x: -42, y: 64 }],
  ['05 7FFF 8000', { type: 'MouseMoveAbs', x: 32767, y: -32768 }],
  ['06 0000 0078', { type: 'MouseScroll', x: 0, y: 120 }],
  ['07 00', { type: 'MouseDown', button: 'Left' }],
  ['08 01', { type: 'MouseUp', button: 'Right' }],
  ['09 02', { type: 'MouseClick', button: 'Middle' }],
  ['0A 61', { type: 'AsciiCharDown', char: 'a' }],
  ['0B 7F', { type: 'AsciiCharUp', char: '\x7f' }],
  ['0C 0A', { type: 'AsciiChar', char: '\n' }],
  ['0D 0002 6869', { type: 'AsciiString', text: 'hi' }],
  ['0E 000000E9', { type: 'UnicodeCharDown', char: 'é' }],
  ['0F 0000D55C', { type: 'UnicodeCharUp', char: '한' }],
  ['10 0001F92A', { type: 'UnicodeChar', char: '🤪' }],
  ['11 0004 F09FA4AA', { type: 'UnicodeString', text: '🤪' }],
];

t.test('known bytes', async (t) => {
  const [bytes, commands] = [hex(KNOWN.map(([bytes]) => bytes).join('')), KNOWN.map(([, command]) => command)];
  t.strictSame(decodeCommands(bytes), commands);
  t.strictSame([...encodeCommands(commands)], [...bytes]);
  const keyAt = (byte) => decodeCommands(Uint8Array.of(3, byte))[0].key;
  t.strictSame([11, 12, 16, 29, 30, 37, 38, 63, 64, 74, 84, 91, 92, 103, 104].map(keyAt), [
    'Fn',
    'ReturnOrEnter',
    'Insert',
    'Slash',
    'UpArrow',
    'End',
    'A',
    'Z',
    '0',
    'Numpad0',
    'NumpadClear',
    'NumpadDecimal',
    'F1',
    'F12',
    'FastForward',
  ]);
});

t.test('bad bytes are refused with their offset', async (t) => {
  for (const [bytes, cause] of [
    ['04 0001 00', /cut short/],
    ['11 0005 61', /cut short/],
    ['12', /18 is no command code/],
    ['03 6E', /110 is no key/],
    ['09 03', /no mouse button/],
    ['0C 0D', /0xd is not ASCII/],
    ['0D 0001 80', /not ASCII/],
    ['10 0000D800', /scalar/],
    ['10 00110000', /scalar/],
    ['11 0002 C328', /UTF-8/],
  ]) {
    t.throws(() => decodeCommands(hex(`0330 ${bytes}`)), {
      code: 'BAD_FILE',
      message: new RegExp(`offset 2: .*${cause.source}`),
    });
  }
});

t.test('bad commands are refused with their index', async (t) => {
  for (const command of [
    null,
    { type: 'Dely', ms: 1 },
    { type: 'Delay', ms: -1 },
    { type: 'Delay', ms: 1, key: 'A' },
    { type: 'KeyUp', key: 'a' },
    { type: 'MouseScroll', x: 32768, y: 0 },
    { type: 'MouseUp', button: 1 },
    { type: 'AsciiChar', char: 'é' },
    { type: 'UnicodeChar', char: 'ab' },
    { type: 'UnicodeString', text: '\ud800' },
    { type: 'UnicodeString', text: '한'.repeat(22_000) },
  ]) {
    t.throws(() => encodeCommands([KNOWN[0][1], command]), { code: 'INVALID_ARGUMENT', message: /commands\[1\]/ });
  }
});

t.test('commands survive a round trip', async (t) => {
  const short = fc.integer({ min: -32768, max: 32767 });
  const ascii = fc.constantFrom(...'\b\t\n\x1b\x7f az~');
  const unicode = fc.string({ unit: 'binary', minLength: 1, maxLength: 1 });
  const values = (type) => ({
    ms: fc.nat(65535),
    key: fc.nat(109).map((byte) => decodeCommands(Uint8Array.of(3, byte))[0].key),
    x: short,
    y: short,
    button: fc.constantFrom('Left', 'Right', 'Middle'),
    char: type.startsWith('Ascii') ? ascii : unicode,
    text: fc.string({ unit: type.startsWith('Ascii') ? ascii : fc.oneof(unicode, fc.constant('\uFEFF')) }),
    type: fc.constant(type),
  });
  const command = fc.oneof(
    ...KNOWN.map(([, known]) =>
      fc.record(Object.fromEntries(Object.keys(known).map((key) => [key, values(known.type)[key]]))),
    ),
  );
  const property = fc.property(
    fc.array(command),
    (commands) => JSON.stringify(decodeCommands(encodeCommands(commands))) === JSON.stringify(commands),
  );
  t.doesNotThrow(() => fc.assert(property, { ...SEEDED, numRuns: 1000 }));
});

t.test('random bytes give commands that encode to the same bytes, or the error', async (t) => {
  let decoded = 0;
  const property = fc.property(
    fc.array(fc.oneof({ weight: 4, arbitrary: fc.nat(18) }, fc.nat(255)), { maxLength: 12 }),
    (bytes) => {
      let commands;
      try {
        commands = decodeCommands(Uint8Array.from(bytes));
      } catch (error) {
        return error.code === 'BAD_FILE' && Number(/offset (\d+)/.exec(error.message)[1]) < bytes.length;
      }
      decoded += commands.length;
      return Buffer.from(bytes).equals(encodeCommands(commands));
    },
  );
  t.doesNotThrow(() => fc.assert(property, { ...SEEDED, numRuns: 20_000 }));
  t.ok(decoded > 500, 'and both happen');
});

t.test('every key but Fn can be run, and a script that cannot runs nothing', async (t) => {
  const { host, window } = await simulate();
  const clicks = Array.from({ length: 110 }, (_, byte) => decodeCommands(Uint8Array.of(3, byte))[0]);
  await t.rejects(host.run(clicks), { code: 'UNSUPPORTED', message: /commands\[11\] presses Fn/ });
  await t.rejects(host.run([clicks[40], { type: 'MouseMoveAbs', x: -5, y: 0 }]), { code: 'OFF_SCREEN' });
  t.strictSame(window.events, []);
  await host.run(clicks.toSpliced(11, 1));
  const names = window.events.filter(({ type }) => type === 'keydown').map(({ code }) => keyName(code));
  t.strictSame([names.length, new Set(names).size], [109, 107], 'only the two ControlOrMeta keys repeat another');
  t.strictSame(names.slice(11, 16), ['Enter', 'Escape', 'Backspace', 'Delete', 'Insert']);
});
