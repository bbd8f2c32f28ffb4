// The tasks of test/applications/, done by a person, recorded, and replayed on a fresh start.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { until } from '../lab/tools.js';
import { SETTINGS, SHEET, SIGN_UP, NUMBERED_FILES, envOfHome } from '../support/applications.js';
import { tempFolder } from '../support/programs.js';
import { openPerson, startRecording } from '../support/recording.js';

const item = (name) => ({ role: 'menuitem', name });
const button = (name) => ({ role: 'button', name });

const TASKS = {
  FeatherPad: {
    files: { 'note.txt': 'old' },
    command: () => ['featherpad', '--standalone', 'note.txt'],
    title: 'note.txt',
    async act(person) {
      await person.click({ role: 'textbox', focused: true });
      await person.key('ctrl+a');
      await person.type('Smorgas');
      for (const name of ['Edit', 'Select All', 'Edit', 'To Upper Case', 'File', 'Save'])
        await person.click(item(name));
    },
    outcome: { 'note.txt': /^SMORGAS/ },
    script: /\.fill\('Smorgas'\)[^]*chooseMenuItem\(\['Edit', 'To Upper Case'[^]*\['File', 'Save'/,
  },
  Mousepad: {
    command: () => ['mousepad', '--disable-server'],
    async act(person, home) {
      await person.click({ role: 'textbox' });
      await person.type('red fish\nred fox');
      for (const name of ['Search', /^Find and Replace/]) await person.click(item(name));
      await person.click({ name: 'Search for:' }, { x: 20, y: 10 });
      await person.type('red');
      await person.click({ name: 'Replace with:' }, { x: 20, y: 10 });
      await person.type('blue');
      await person.click({ role: 'checkbox', name: /^Replace all in/ });
      for (const name of ['Replace All', 'Close'])
        await person.click(person.locate({ role: 'dialog' }).locate(button(name)));
      for (const name of ['File', /^Save As/]) await person.click(item(name));
      await person.find({ role: 'textbox', name: 'Name:' });
      await person.type(`${home}/note.txt`);
      await person.click(button('Save'));
    },
    outcome: { 'note.txt': /^blue fish\nblue fox$/ },
    script:
      /\.fill\('red fish\\nred fox'\)[^]*\.fill\('blue'\)[^]*\.check\(\)[^]*chooseMenuItem\(\['File', 'Save As.*\n.*chooseFile/,
  },
  'Text Editor': {
    files: { 'note.txt': 'old\n' },
    command: () => ['gnome-text-editor', '--standalone', 'note.txt'],
    title: 'note.txt',
    async act(person) {
      await person.click(person.locate({ role: 'textbox' }).filter({ hasText: 'old' }));
      await person.key('ctrl+a');
      await person.type('Written by hand');
      await person.click(button(/^(Main )?Menu$/i));
      await person.click(item('Save'));
    },
    outcome: { 'note.txt': /^Written by hand\n$/ },
    script: /\.fill\('Written by hand'\)/,
  },
  Thunar: {
    files: { ...NUMBERED_FILES, 'files/box/keep': '' },
    command: (home) => ['thunar', `${home}/files`],
    title: 'files',
    async act(person) {
      const file = (name) => ({ role: 'cell', name });
      for (const name of ['View', /List View/]) await person.click(item(name));
      await person.drag(file('n101.txt'), file('box'));
      await person.hover(file('n103.txt'));
      await person.scrollTo(file('n172.txt'));
      await person.click(file('n170.txt'));
      await person.key('F2');
      await person.find(button('Rename'));
      await person.type('far');
      await person.click(button('Rename'));
    },
    outcome: { 'files/box/n101.txt': /Number 101/, 'files/far.txt': /Number 170/ },
    script: /dragTo.*'box'[^]*\.fill\('far\.txt'\)/,
  },
  GIMP: {
    command: () => ['gimp', '--new-instance', '--no-fonts', '--no-data'],
    title: 'GNU Image',
    async act(person, home) {
      for (const name of ['File', 'New...']) await person.click(item(name));
      for (const [name, text] of [
        ['Width:', '64'],
        ['Height:', '48'],
      ]) {
        await person.click({ role: 'spinbutton', rightOf: person.locate({ name }) }, { x: 10, y: 10 });
        await person.key('ctrl+a');
        await person.type(text);
      }
      await person.click(button('OK'));
      await person.host.windows.waitFor({ title: '64x48' });
      for (const name of ['File', 'Export As...']) await person.click(item(name));
      await person.find({ role: 'textbox', name: 'Name:' });
      await person.key('ctrl+a');
      await person.type(`${home}/image.bmp`);
      await person.click(button('Export'));
      await person.click(person.locate({ name: 'Export Image as BMP' }).locate(button('Export')));
    },
    // The width and the height begin with the bytes of these two characters.
    outcome: { 'image.bmp': /^BM[^]{16}@[^]{3}0[^]{9216}/ },
    script: /\.fill\('64'\)[^]*\.fill\('48'\)/,
  },
  Calc: {
    files: { 'sheet.fods': SHEET },
    command: (home) => [
      'soffice',
      `-env:UserInstallation=${pathToFileURL(`${home}/office`)}`,
      '--norestore',
      '--nolockcheck',
      'sheet.fods',
    ],
    flags: ['--title', 'Calc'],
    async act(person) {
      await person.hover({ name: 'D9' });
      await person.click(button('Bold'));
      await person.click({ name: 'B2' });
      await person.type('=6*7\n');
      for (const name of ['File', 'Save']) await person.click(item(name));
    },
    outcome: {
      'sheet.fods':
        /font-weight="bold".*<table:table-cell[^>]*\/>\s*<table:table-cell table:formula="of:=6\*7".*<\/office:document>/s,
    },
    script: /'Bold'[^]*'B2'/,
  },
  Firefox: {
    files: { 'form.html': SIGN_UP, 'Downloads/keep': '' },
    command: (home) => ['firefox-esr', '--no-remote', '--profile', `${home}/firefox`, 'about:blank'],
    async act(person, home) {
      await person.click({ role: 'combobox', name: /address/ });
      await person.type(`${pathToFileURL(`${home}/form.html`)}\n`);
      await person.click({ role: 'textbox', name: 'Name' });
      await person.type('Zoe');
      await person.click({ role: 'combobox', name: 'Plan' });
      await person.click({ name: 'Team' });
      await person.hover({ role: 'textbox', name: 'Name' });
      await person.scrollTo(button('Send'));
      await person.click({ role: 'checkbox', name: 'I agree' });
      await person.click(button('Send'));
    },
    outcome: { 'Downloads/form.txt': /^name=Zoe&plan=Team&agreed=on$/ },
    script: /\.fill\('Zoe'\)[^]*\.selectOption\('Team'\)[^]*\.check\(\)/,
  },
};

TASKS['Mousepad, saved on closing'] = {
  files: { 'note.txt': Array.from({ length: 200 }, (_, i) => `line ${i}\n`).join('') },
  command: () => ['mousepad', '--disable-server', 'note.txt'],
  title: 'note.txt',
  async act(person) {
    await person.hover({ role: 'textbox' });
    await person.xdotool('click', '--repeat', 3, '--delay', 400, 5, 'sleep', 0.5);
    await person.click({ role: 'textbox' }, { x: 300, y: 60 });
    await person.type('!');
    await person.find({ role: 'textbox' });
    const { bounds } = person.host.windows.get(person.hwnd);
    await person.xdotool('mousemove', bounds.right - 10, bounds.top + 10, 'sleep', 0.2, 'click', 1);
    await person.find(button('Save'));
    await person.key('Return');
  },
  closed: true,
  outcome: { 'note.txt': /line [1-9]\d!\n/ },
  script: /notch < 3[^]*toContainText\(.*line \d+!\\nline[^]*The program asks[^]*Enter.*\n.*not.toBeVisible/,
};

const only = process.env.MOUSEWRIGHT_TEST_TASKS?.split(';');

for (const [name, { files, command, closed, flags = [], title = name, act, outcome, script }] of Object.entries(
  TASKS,
)) {
  if (only && !only.includes(name)) continue;
  t.test(name, async (t) => {
    const home = path.join(tempFolder(t), 'home');
    function startAfresh() {
      for (const each of fs.existsSync(home) ? fs.readdirSync(home) : [])
        if (!/^(bot|package\.json|node_modules)/.test(each)) fs.rmSync(path.join(home, each), { recursive: true });
      fs.cpSync(tempFolder(t, { ...SETTINGS, ...files }), home, { recursive: true });
    }
    const read = (file) =>
      fs.existsSync(path.join(home, file)) ? fs.readFileSync(path.join(home, file), 'latin1') : '';
    const isDone = () => Object.entries(outcome).every(([file, pattern]) => pattern.test(read(file)));

    startAfresh();
    const recording = await startRecording(t, [...flags, '--', ...command(home)], {
      cwd: home,
      env: { ...process.env, ...envOfHome(home) },
    });
    await act(await openPerson(t, title), home);
    await until('the outcome', isDone);
    const source = await recording.stop({ closed });
    t.ok(script.test(source), source);
    t.notMatch(source, /leftOut|rect:/);

    startAfresh();
    t.notOk(isDone());
    t.strictSame(await recording.replay(), { code: 0, stdout: '', stderr: '' });
    t.ok(isDone(), 'the replay has the same outcome', { source });
  });
}
