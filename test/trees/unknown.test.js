// Recorded programs whose answers are made to fail, or to come slowly.
import t from 'tap';
import { systemClock } from '../../dist/src/desktop/clock.js';
import { Bus, BusError } from '../../dist/src/desktop/linux/bus.js';
import { exactly } from '../support/exactly.js';
import { NO_OBJECT, objectKey, replay } from './replay.js';

const FAILED = new BusError('org.freedesktop.DBus.Error.Failed', 'Something went wrong');
const NULL_OBJECT = [':1.0', '/org/a11y/atspi/null'];
const UNREADABLE = {
  code: 'INPUT_BLOCKED',
  message: /does not tell all of its elements: it answers \w+ with the error/,
};

/** Makes one object give `reply` to the questions that match. */
function spoil({ bus }, { ref }, questions, reply = FAILED) {
  const own = bus.objects[objectKey(ref)];
  bus.intercept = (question, answers) => (answers === own && questions.test(question) ? reply : undefined);
}

for (const toolkit of ['gtk-3', 'gtk-4.18', 'qt-6']) {
  t.test(`${toolkit}: a search that may have missed something is refused, and one that finds it is not`, async (t) => {
    const view = replay(toolkit, 'orders');
    const { handle: order } = view.one('Order');
    for (const [node, questions] of [
      [order.parent, /GetChildren/],
      [order.parent, /ChildCount/],
      [order, /GetRole/],
      [order, /^Name|Relation/],
    ]) {
      spoil(view, node, questions);
      t.throws(() => view.all('Order', 'button'), UNREADABLE, `${questions}`);
    }
    const tree = view.tree();
    t.equal(tree.find({ wanted: ({ name }) => name === 'Gift' }).length > 0, true);
    exactly(t, tree.whyIncomplete(), UNREADABLE);
  });

  t.test(`${toolkit}: an object that has gone is gone`, async (t) => {
    const view = replay(toolkit, 'orders');
    const order = view.one('Order');
    spoil(view, order.handle, /./, new BusError(NO_OBJECT));
    const tree = view.tree();
    t.strictSame([view.all('Order', 'button'), tree.refresh(order), tree.whyIncomplete()], [[], null, null]);
  });

  t.test(
    `${toolkit}: a state, a place or a text that cannot be read is no false, no hiding and no empty text`,
    async (t) => {
      const view = replay(toolkit, 'orders');
      const [gift, customer] = [view.one('Gift'), view.one('Customer')];
      for (const [element, questions] of [
        [gift, /GetState/],
        [gift, /GetExtents/],
        [customer, /CharacterCount/],
        [customer, /GetText/],
      ]) {
        spoil(view, element.handle, questions);
        t.throws(() => view.tree().read(element), UNREADABLE, `${questions}`);
      }
    },
  );

  t.test(`${toolkit}: a press is refused where a sibling's place cannot be read`, async (t) => {
    const view = replay(toolkit, 'crowd');
    const target = view.one('B0');
    spoil(view, view.one('Lid').handle, /GetExtents/);
    exactly(t, view.aim(target), { code: 'TARGET_COVERED', message: /does not tell whether a press would reach/ });
  });

  t.test(`${toolkit}: a slider whose limits are unknown has a value and no range`, async (t) => {
    const view = replay(toolkit, 'orders');
    const volume = view.one('Volume');
    for (const reply of [new BusError('org.freedesktop.DBus.Error.UnknownProperty'), 0]) {
      spoil(view, volume.handle, /MaximumValue/, reply);
      exactly(t, view.tree().read(volume), { value: '0', range: undefined });
    }
  });
}

t.test('a container with too many children names the limit', async (t) => {
  const view = replay('qt-6', 'orders');
  spoil(view, view.one('Order').handle.parent, /ChildCount/, 30_000);
  t.throws(() => view.all('Order'), { code: 'INPUT_BLOCKED', message: /more than 20000 children/ });
});

t.test('a long list is read child by child, and is in doubt if it changes meanwhile', async (t) => {
  const view = replay('qt-6', 'orders');
  const own = view.bus.objects[objectKey(view.one('Order').handle.parent.ref)];
  function pretend(...counts) {
    view.bus.intercept = (question, answers) => {
      const [member, index] = question.split(' ');
      if (answers !== own) return undefined;
      if (member === 'GetChildren') throw new Error('The whole list was asked for at once.');
      if (member === 'ChildCount') return counts.length > 1 ? counts.shift() : counts[0];
      return member === 'GetChildAtIndex' ? (own.GetChildren[1499 - index] ?? NULL_OBJECT) : undefined;
    };
  }
  pretend(1500);
  t.strictSame([view.all('Order', 'button').length, view.all('Odrer').length], [1, 0]);
  pretend(1500, 1499);
  t.throws(() => view.all('Odrer'), { code: 'INPUT_BLOCKED', message: /a long list has changed/ });
});

t.test('a program that does not answer is sent only a few of many questions', async (t) => {
  let sent = 0;
  const send = (_connection, _message, serial) => (serial[0] = ++sent);
  const libdbus = new Proxy({ isConnected: () => 1, send }, { get: (own, name) => own[name] ?? (() => null) });
  const calls = Array(1000).fill({ to: [':1.0', '/'], method: 'org.a11y.atspi.Accessible.GetRole' });
  t.throws(() => new Bus(libdbus, 0n).exchange(calls, 1), { code: 'INPUT_BLOCKED' });
  t.equal(sent, 8);
});

t.test('a browser that names nothing at a point is not taken to agree', async (t) => {
  const view = replay('chromium', 'covers');
  const target = view.one('Watermarked');
  view.bus.intercept = (question) => (/AtPoint/.test(question) ? NULL_OBJECT : undefined);
  exactly(t, view.checkMiddle(target), { code: 'TARGET_COVERED', message: /it names nothing at that point/ });
});

t.test("a program that keeps answering gets no more than its tree's time", async (t) => {
  const view = replay('qt-6', 'crowd');
  const ANSWER_MS = 10;
  view.bus.intercept = () => void systemClock.sleepUntil(systemClock.now() + ANSWER_MS);
  const startMs = systemClock.now();
  t.throws(() => view.tree(100).find({ wanted: () => false }), { code: 'TIMEOUT', message: /longer than the 100 ms/ });
  t.ok(systemClock.now() - startMs < 2000, 'the whole tree would take over 6 s');
});
