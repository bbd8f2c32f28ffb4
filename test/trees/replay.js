// A recording stands in for a program on the accessibility bus, and for its windows.
import fs from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { AtspiElements } from '../../dist/src/desktop/atspi/elements.js';
import { Bus, BusError } from '../../dist/src/desktop/linux/bus.js';
import { root } from '../lab/tools.js';
import { viewOf } from './view.js';

export const fileOf = (toolkit, program) => path.join(root, `test/trees/recorded/${toolkit}.${program}.json.br`);

const OBJECTS = '/org/a11y/atspi/accessible/';
export const NO_OBJECT = 'org.freedesktop.DBus.Error.UnknownObject';
/** A hit test that was not recorded gets the answer for a point that is at most this far away. */
const NEAR_PX = 2;

export const objectKey = ([name, objectPath]) => `${name} ${objectPath.replace(OBJECTS, '')}`;

const plain = (value) => (Array.isArray(value) ? plain(value.at(-1)) : value);
const bitsOf = ([, , words]) =>
  words.flatMap(([, word], i) => [...Array(32).keys()].filter((bit) => word & (1 << bit)).map((bit) => 32 * i + bit));
/** The states and the roles that a call of `Collection.GetMatches` asks for. */
export const ruleOf = ({ args: [[, rule]] }) => ({ states: bitsOf(rule[0]), kinds: bitsOf(rule[4]) });

/** A call as a recording spells it, such as `GetExtents 0`, or `Name` for a property. */
export function questionKey(call) {
  const member = call.method.split('.').at(-1);
  if (member === 'Get') return call.args[1];
  return [member, ...(member === 'GetMatches' ? ruleOf(call).states : (call.args ?? []).map(plain))].join(' ');
}

/** A recording has no events, so these calls only have to succeed. */
export const isSubscription = ({ method }) => /(Add|Remove)Match|egisterEvent/.test(method);

function nearestHit(answers, question) {
  const [member, x, y, coordinates] = question.split(' ');
  const distanceOf = (other) => Math.hypot(other.split(' ')[1] - x, other.split(' ')[2] - y);
  const hits = Object.keys(answers).filter((other) => other.startsWith(member) && other.endsWith(` ${coordinates}`));
  return answers[hits.filter((hit) => distanceOf(hit) <= NEAR_PX).sort((a, b) => distanceOf(a) - distanceOf(b))[0]];
}

export class ReplayBus extends Bus {
  /** The number of calls so far. */
  calls = 0;
  /** A test can answer a call in the program's place. Undefined leaves it to the recording. */
  intercept = () => undefined;

  constructor(objects) {
    super(null, 0n);
    this.objects = objects;
  }

  get connected() {
    return true;
  }

  exchange(calls, _limitMs, check) {
    this.calls += calls.length;
    return calls.map((call) => {
      check?.();
      return this.intercept(questionKey(call), this.objects[objectKey(call.to)]) ?? this.reply(call);
    });
  }

  reply(call) {
    const [answers, question] = [this.objects[objectKey(call.to)], questionKey(call)];
    if (isSubscription(call)) return true;
    if (!answers) return new BusError(NO_OBJECT);
    const isHitTest = question.startsWith('GetAccessibleAtPoint');
    const answer = answers[question] ?? (isHitTest ? nearestHit(answers, question) : undefined);
    if (answer === undefined)
      throw new Error(`"${question}" of ${objectKey(call.to)} is not recorded. Run: npm run record-trees`);
    if (answer.error) return new BusError(answer.error, answer.message);
    const kinds = question.startsWith('GetMatches') ? ruleOf(call).kinds : [];
    return kinds.length > 0 ? answer.filter((ref) => kinds.includes(this.objects[objectKey(ref)]?.GetRole)) : answer;
  }

  poll() {}
  close() {}
}

/** The part of the windows' port that reading elements needs. The first window is the program's own. */
export function windowsOf({ windows, foreground }) {
  const find = (hwnd) => windows.find(({ info }) => info.hwnd === hwnd);
  const [hwnd, ...popups] = windows.map(({ info }) => info.hwnd);
  return {
    root: () => hwnd,
    list: () => [hwnd],
    popups: () => popups,
    foreground: () => foreground,
    info: (hwnd) => find(hwnd).info,
    frame: (hwnd) => find(hwnd).frame,
    isMenu: (hwnd) => find(hwnd).isMenu,
    shadowOf: (hwnd) => find(hwnd).shadow,
  };
}

const loaded = new Map();

/** The moments of one program, by their names. */
export function loadRecording(toolkit, program) {
  const file = fileOf(toolkit, program);
  // The product waits for a browser's processes, but never for its own.
  const read = () => JSON.parse(String(brotliDecompressSync(fs.readFileSync(file))).replaceAll('"$PID"', process.pid));
  return loaded.get(file) ?? loaded.set(file, read()).get(file);
}

/** What the product reads in one recorded moment of a program. */
export function replay(toolkit, program, moment = 'start') {
  const recording = loadRecording(toolkit, program)[moment];
  const [bus, windows] = [new ReplayBus(recording.objects), windowsOf(recording)];
  const edge = (first, last) => (toolkit === 'gtk-4.18' ? Math.min(Math.floor((last - first + 1) / 3), 20) : 0);
  /** What a click aims at where nothing is in its way. In GTK 4.18 it keeps off the left and the top edge. */
  const openAreaOf = ({ bounds: { left, top, right, bottom } }) => ({
    left: left + edge(left, right),
    top: top + edge(top, bottom),
    right,
    bottom,
  });
  return { ...viewOf(new AtspiElements(windows, () => bus), windows), bus, trueRects: recording.trueRects, openAreaOf };
}
