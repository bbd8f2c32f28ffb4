// Whom the extension of GNOME Shell answers.
import fs from 'node:fs';
import path from 'node:path';
import { MouseButton } from 'mousewright';
import t from 'tap';
import { INTERFACE, OBJECT_PATH, TOKEN_FILE, UUID } from '../../dist/src/desktop/gnome/extension/protocol.js';
import { must, until } from '../lab/tools.js';
import { openDesk, rect, xy } from '../support/desk.js';
import { mousewright, tempFolder } from '../support/programs.js';

const INDICATOR = `Main.panel.statusArea['${UUID}']`;
const DIALOG = 'Main.layoutManager.modalDialogGroup.get_children().find((each) => each.visible && each.buttonLayout)';

/** Opens a host that has to ask, and presses a button of the shell's dialog. */
async function answer(desk, label) {
  const { control } = desk.witness;
  const opening = desk.host({ backend: 'gnome', rememberConsent: false });
  opening.catch(() => {});
  await until('the dialog', () => control.evaluate(`!!${DIALOG}`));
  control.evaluate(
    `${DIALOG}.buttonLayout.get_children().find((each) => each.label === '${label}').emit('clicked', 1); null`,
  );
  await until('the dialog to close', () => control.evaluate(`!${DIALOG}`));
  return opening;
}

/** Runs `step` while the shell knows of no kept consent. */
async function withoutToken(step) {
  const file = path.join(process.env.XDG_RUNTIME_DIR, TOKEN_FILE);
  const token = fs.readFileSync(file);
  fs.rmSync(file);
  return step().finally(() => fs.writeFileSync(file, token));
}

t.test('a caller that is not approved learns nothing', async (t) => {
  const desk = await openDesk(t);
  await desk.window({ title: 'Private' });
  for (const secret of ['', 'guess']) {
    const call = ['--print-reply=literal', '--dest=org.gnome.Shell', OBJECT_PATH, `${INTERFACE}.Ask`];
    const reply = await must('dbus-send', [...call, `string:${secret}`, 'string:{"type":"scene"}']);
    t.strictSame(JSON.parse(reply), { refusal: 'not approved' });
  }
});

t.test('the user denies, allows, and stops a host in the top bar', async (t) => {
  const desk = await openDesk(t);
  const [{ control }, window] = [desk.witness, await desk.window()];
  await withoutToken(async () => {
    await t.rejects(answer(desk, 'Deny'), { code: 'INPUT_BLOCKED', message: /refused/ });
    const host = await answer(desk, 'Allow Once');
    await host.MouseClick(window.hwnd, rect(30, 40), MouseButton.Left, 1);
    t.strictSame(xy(await window.click()), { x: 30, y: 40 });
    t.equal(control.evaluate(`${INDICATOR}.visible`), true);
    control.evaluate(`${INDICATOR}.menu.firstMenuItem.activate(null); null`);
    await t.rejects(host.MouseClick(window.hwnd, rect(30, 40), MouseButton.Left, 1), {
      code: 'INPUT_BLOCKED',
      message: /stopped/,
    });
    t.equal(control.evaluate(`${INDICATOR}.visible`), false);
  });
});

t.test('an extension that is missing, or of another version, is named', async (t) => {
  const { control } = (await openDesk(t)).witness;
  const env = { ...process.env, XDG_DATA_HOME: tempFolder(t) };
  const list = () => mousewright(['windows', '--backend', 'gnome'], { env });
  const turn = async (how, state) => {
    control.evaluate(`Main.extensionManager.${how}Extension('${UUID}')`);
    await until(how, () => control.evaluate(`Main.extensionManager.lookup('${UUID}').state`) === state);
  };
  await turn('disable', 2);
  t.match((await list()).stderr, /extension of GNOME Shell is missing.*install-gnome-extension/);
  control.evaluate(`globalThis.older = imports.gi.Gio.DBusExportedObject.wrapJSObject(
    '<node><interface name="${INTERFACE}"><method name="Open"><arg type="s" direction="in"/><arg type="b" direction="in"/><arg type="s" direction="out"/></method></interface></node>',
    { Open: () => '{"version":0}' }); older.export(imports.gi.Gio.DBus.session, '${OBJECT_PATH}'); null`);
  t.match((await list()).stderr, /version 0 .* needs \d+.*install-gnome-extension/);
  control.evaluate('older.unexport(); null');
  await turn('enable', 1);
});

t.test('the commands install and remove this extension alone', async (t) => {
  const home = tempFolder(t);
  const folders = Object.fromEntries(['CONFIG', 'DATA', 'STATE'].map((name) => [`XDG_${name}_HOME`, home]));
  const env = { ...process.env, ...folders, GSETTINGS_BACKEND: 'keyfile' };
  const [extensions, setting] = [path.join(home, 'gnome-shell/extensions'), ['org.gnome.shell', 'enabled-extensions']];
  const state = async () => [
    fs.readdirSync(extensions).sort(),
    (await must('gsettings', ['get', ...setting], { env })).trim(),
  ];
  fs.mkdirSync(path.join(extensions, 'other@example.org'), { recursive: true });
  await must('gsettings', ['set', ...setting, "['other@example.org']"], { env });
  t.match((await mousewright(['install-gnome-extension'], { env })).stdout, /Log out and in again/);
  t.strictSame(await state(), [[UUID, 'other@example.org'], `['other@example.org', '${UUID}']`]);
  await mousewright(['remove-gnome-extension'], { env });
  t.strictSame(await state(), [['other@example.org'], "['other@example.org']"]);
});
