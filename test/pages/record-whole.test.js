// The recorder writes the calls for menus, trees and file dialogs, and confirms its last step.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { root } from '../lab/tools.js';
import { envOfHome } from '../support/applications.js';
import { tempFolder } from '../support/programs.js';
import { openPerson, startRecording } from '../support/recording.js';

const CLEAN = { code: 0, stdout: '', stderr: '' };
const item = (name) => ({ role: 'menuitem', name });

async function record(t, files, command, title) {
  const cwd = tempFolder(t, files);
  const env = { ...process.env, ...envOfHome(cwd) };
  const recording = await startRecording(t, ['--', ...command], { cwd, env });
  return {
    cwd,
    recording,
    person: await openPerson(t, title),
    read: (file) => fs.readFileSync(path.join(cwd, file), 'utf8'),
  };
}

t.test('menus of three kinds, a tree and a file dialog', async (t) => {
  const command = ['/usr/bin/python3', '-B', path.join(root, 'test/programs/whole-gtk.py'), 'log', 'no welcome'];
  const { cwd, recording, person, read } = await record(t, { log: '', 'notes.txt': '' }, command, 'Whole');
  await person.click(item('View'));
  await recording.wrote("'View'");
  await person.click(person.locate(item('View')).nth(1));
  await person.click(item('Small'));
  await person.click({ name: 'More' });
  await person.click(item('About'));
  await person.click({ name: 'Fruit' }, { x: -30, y: 10 });
  await person.hover({ name: 'Kiwi' });
  await person.xdotool('click', 3);
  await person.click(item('Eat'));
  for (const name of ['File', 'Open…']) await person.click(item(name));
  await person.find({ role: 'button', name: 'OK' });
  await person.type(path.join(cwd, 'notes.txt'));
  await recording.wrote('notes.txt');
  await person.key('Return');
  await recording.wrote('chooseFile');
  await person.click({ name: 'Show the tools' });
  await person.find({ name: 'Hammer' });
  const script = await recording.stop();
  t.match(
    script,
    /app.chooseMenuItem\(\['View', 'View', 'Small'\]\);\n.*'More' }\).chooseMenuItem\(\['About'\]\);\n.*expand\(\);\n.*'Kiwi' }\).chooseMenuItem\(\['Eat'\]\);\n.*'Open…'\]\);\n.*chooseFile.*\n.*click.*\n.*'Tools' }\)\).toBeVisible/,
  );
  t.match(recording.output(), /what follows replaces the step above/);
  const log = read('log');
  t.strictSame(await recording.replay(), CLEAN);
  t.equal(read('log'), log + log);
});

const MOUSEPAD = [{ 'note.txt': 'one two three\n' }, ['mousepad', '--disable-server', 'note.txt'], 'note.txt'];

t.test('a dialog that Enter has closed at the end', async (t) => {
  const { recording, person } = await record(t, ...MOUSEPAD);
  for (const name of ['Search', /^Go to/]) await person.click(item(name));
  await person.find({ role: 'button', name: 'Cancel' });
  await person.key('Return');
  await person.locate({ role: 'dialog' }).waitFor({ state: 'gone' });
  t.match(await recording.stop(), /'Enter'.*\n.*role: 'dialog'.*not.toBeVisible/);
  t.strictSame(await recording.replay(), CLEAN);
});

t.test('a drag within a text, and a shortcut at the end that changes the title', async (t) => {
  const { cwd, recording, person, read } = await record(t, ...MOUSEPAD);
  await person.hover({ role: 'textbox' }, { x: 2, y: 8 });
  await person.xdotool(
    'mousedown',
    1,
    'mousemove_relative',
    15,
    0,
    'sleep',
    0.1,
    'mousemove_relative',
    15,
    0,
    'sleep',
    0.1,
    'mouseup',
    1,
  );
  await recording.wrote('dragTo');
  await person.key('Delete');
  await recording.wrote('toHaveText');
  await person.key('ctrl+s');
  await person.host.windows.waitFor({ title: /^[^*]*note\.txt/ });
  t.match(await recording.stop(), /dragTo.*targetPosition[^]*Ctrl\+S.*\n.*waitForWindow\({ title: \/\^/);
  const saved = read('note.txt');
  fs.writeFileSync(path.join(cwd, 'note.txt'), MOUSEPAD[0]['note.txt']);
  t.strictSame([await recording.replay(), read('note.txt'), saved.startsWith('one')], [CLEAN, saved, false]);
});
