// Records one moment of a live program: every object's answers on the bus, and its windows.
import { openAccessibilityBus } from '../../dist/src/desktop/atspi/connect.js';
import { AtspiElements } from '../../dist/src/desktop/atspi/elements.js';
import { Programs } from '../../dist/src/desktop/atspi/programs.js';
import { CALLS, isObject, QUESTIONS, STATE } from '../../dist/src/desktop/atspi/protocol.js';
import { KIND } from '../../dist/src/desktop/atspi/roles.js';
import { BusError } from '../../dist/src/desktop/linux/bus.js';
import { isInView } from '../../dist/src/desktop/ports/index.js';
import { orNull } from '../../dist/src/errors.js';
import { isSubscription, NO_OBJECT, objectKey, questionKey, ReplayBus, ruleOf, windowsOf } from './replay.js';
import { viewOf } from './view.js';

const LIMIT_MS = 20_000;
/** A spreadsheet has billions of cells, so only those that the product asks for are recorded. */
const MAX_CHILDREN = 1000;
/** Qt leaves menus and the widgets of cells out of its tree, and numbers all its objects from here on. */
const FIRST_QT_OBJECT = 2 ** 31;
/** Qt crashes when a cell is asked one of these. */
const TABLE_QUESTIONS = ['rows', 'columns', 'firstHeader'];
const TABLES = [KIND.table, KIND.treeTable, KIND.tree, KIND.list];
const SURVEYED_PER_PARENT = 12;

const upTo = (count) => [...Array(Math.max(0, count)).keys()];
const method = (to, name) => ({ to, method: `org.a11y.atspi.${name}` });

/** Passes on each call that it has no answer to, and keeps the answer. */
class RecordingBus extends ReplayBus {
  live = openAccessibilityBus();

  exchange(calls) {
    // A browser's hit test gets better with each asking, so the last answer is kept.
    const isOpen = (call) => call.method.endsWith('AtPoint') || this.answerTo(call) === undefined;
    const anyRole = (call) =>
      call.method.endsWith('GetMatches') ? CALLS.showing(call.to, [], ruleOf(call).states[0]) : call;
    const open = calls.filter((call) => !isSubscription(call) && isOpen(call)).map(anyRole);
    this.live.exchange(open, LIMIT_MS).forEach((reply, i) => {
      const key = objectKey(open[i].to);
      if (/NoReply|ServiceUnknown/.test(reply.name))
        throw new Error(`The program has ended at about "${questionKey(open[i])}" of ${key}.`);
      if (reply.name === NO_OBJECT && !this.objects[key]) return;
      // A message's paths and names would only make the file larger.
      const message = reply.message?.replace(/\/org\/\S+/g, 'PATH').trim();
      (this.objects[key] ??= {})[questionKey(open[i])] =
        reply instanceof BusError ? { error: reply.name, message } : reply;
    });
    return calls.map((call) => this.reply(call));
  }

  answerTo(call) {
    return this.objects[objectKey(call.to)]?.[questionKey(call)];
  }
}

/** The calls that follow from an object's first answers. */
function furtherCalls(to, answers) {
  const count = (key) => (typeof answers[key] === 'number' ? answers[key] : 0);
  const [children, length, rows, columns] = ['ChildCount', 'CharacterCount', 'NRows', 'NColumns'].map(count);
  const isSmall = children >= 0 && children <= MAX_CHILDREN && rows * columns <= MAX_CHILDREN;
  const hasHeaders = isSmall && answers.GetRole !== KIND.list;
  const [x, y, width, height] = answers['GetExtents 0'].error ? [0, 0, 0, 0] : answers['GetExtents 0'];
  const samples = [0.5, 0.3, 0.7, 0.15, 0.85].flatMap((down) =>
    [0.1, 0.5].map((across) => ({ x: x + across * width, y: y + down * height })),
  );
  return [
    length > 0 ? [CALLS.text(to, length), CALLS.text(to, 1), CALLS.shownCharacter(to, 0)] : [],
    length > 0 ? [0, length - 1].map((offset) => CALLS.characterExtents(to, offset)) : [],
    rows > 0 && width > 0 && x > -1e6 ? samples.map((at) => CALLS.atPoint(to, at)) : [],
    isSmall && children > 0 ? [QUESTIONS.children(to), ...upTo(children).map((i) => CALLS.childAt(to, i))] : [],
    isSmall ? upTo(rows).flatMap((row) => upTo(columns).map((column) => CALLS.cellAt(to, row, column))) : [],
    hasHeaders ? upTo(rows).map((row) => CALLS.rowHeader(to, row)) : [],
    hasHeaders ? upTo(columns).map((column) => CALLS.columnHeader(to, column)) : [],
    isSmall && rows > 0 ? upTo(children).flatMap((i) => [CALLS.rowOf(to, i), CALLS.columnOf(to, i)]) : [],
  ].flat();
}

const refsIn = (value) =>
  !Array.isArray(value) ? [] : /^:/.test(value[0]) && /^\//.test(value[1]) ? [value] : value.flatMap(refsIn);

/** Puts every question to each object that can be reached from `start`. */
function crawl(bus, start) {
  const skipped = ['children', 'toolkit', 'version', 'program', ...TABLE_QUESTIONS];
  const questions = Object.entries(QUESTIONS).flatMap(([name, ask]) => (skipped.includes(name) ? [] : ask));
  const extras = ['Accessible.GetInterfaces', 'Accessible.GetRoleName'].map((name) => (to) => method(to, name));
  const seen = new Set();
  const isNew = (ref) => isObject(ref) && ref[0] === start[0][0] && !seen.has(`${ref}`) && seen.add(`${ref}`);
  for (let level = start.filter(isNew); level.length > 0;) {
    const first = bus.exchange(level.flatMap((ref) => [...questions, ...extras].map((ask) => ask(ref))));
    const present = level.filter((ref) => bus.objects[objectKey(ref)]);
    const tables = present.filter((ref) => TABLES.includes(bus.objects[objectKey(ref)].GetRole));
    bus.exchange(tables.flatMap((ref) => TABLE_QUESTIONS.map((name) => QUESTIONS[name](ref))));
    const second = bus.exchange(present.flatMap((ref) => furtherCalls(ref, bus.objects[objectKey(ref)])));
    for (const ref of present) {
      const answers = bus.objects[objectKey(ref)];
      if (answers.ChildCount === 0) answers.GetChildren ??= [];
    }
    level = refsIn([first, second]).filter(isNew);
  }
}

/** Has the product read and aim at the elements, which records the hit tests that it makes. */
function survey(view, names) {
  const counts = new Map();
  const isAmongFirst = ({ parent, bounds }) => {
    const key = `${parent?.role === 'row' ? parent.parent?.key : parent?.key} ${typeof bounds}`;
    return counts.set(key, (counts.get(key) ?? 0) + 1).get(key) <= SURVEYED_PER_PARENT;
  };
  view.inView();
  view.inView('no such name');
  const elements = view.all(undefined, undefined, { withIds: true, withValues: true });
  const wanted = elements.filter(({ role, name, bounds }) => bounds !== 'hidden' && (role !== 'generic' || name));
  for (const element of [...wanted.filter(isAmongFirst), ...names.flatMap((name) => view.all(name))]) {
    orNull(() => view.tree().read(element));
    orNull(() => view.tree().scrollBoxes(element));
    if (isInView(element)) orNull(() => [view.aim(element), view.checkMiddle(element)]);
  }
}

/** `windows` is the live desktop's port. `names` are those of further elements to aim at. */
export function recordMoment(windows, hwnd, names = []) {
  const recording = {
    foreground: windows.foreground(),
    windows: [hwnd, ...windows.popups(hwnd)].map((each) => ({
      info: windows.info(each),
      frame: windows.frame(each),
      isMenu: windows.isMenu(each),
      shadow: windows.shadowOf(each),
    })),
  };
  const { pid } = recording.windows[0].info;
  const [bus, still] = [new RecordingBus({}), windowsOf(recording)];
  try {
    const program = new Programs(() => bus).list().find((each) => each.pid === pid).root;
    const [toolkit] = bus.exchange([QUESTIONS.toolkit, QUESTIONS.version].map((ask) => ask(program)));
    crawl(bus, [program]);
    const numbered = (i) => [program[0], program[1].replace('root', FIRST_QT_OBJECT + i)];
    if (toolkit === 'Qt') crawl(bus, upTo(MAX_CHILDREN).map(numbered));
    if (['Chromium', 'Gecko'].includes(toolkit))
      for (const top of bus.call(QUESTIONS.children(program)))
        bus.exchange([STATE.showing, STATE.visible].map((state) => CALLS.showing(top, [], state)));
    survey(viewOf(new AtspiElements(still, () => bus), still), names);
    // Some objects are no one's children, and show only in a search or a hit test.
    const mentioned = refsIn(Object.values(bus.objects).map(Object.values));
    crawl(bus, [program, ...mentioned.filter((ref) => bus.answerTo(QUESTIONS.kind(ref)) !== KIND.tableCell)]);
  } finally {
    bus.live.close();
  }
  const daemon = bus.objects['org.freedesktop.DBus /org/freedesktop/DBus'];
  for (const key of Object.keys(daemon)) daemon[key] = daemon[key] === pid ? '$PID' : 0;
  for (const { info } of recording.windows) info.pid = '$PID';
  return { ...recording, objects: bus.objects };
}
