// The product's own headless KWin or GNOME with two monitors, and a way for tests to run code inside it. They need Debian 13.
import { ScriptLink } from '../../dist/src/desktop/kwin/link.js';
import { Bus } from '../../dist/src/desktop/linux/bus.js';
import { loadLibdbus } from '../../dist/src/desktop/linux/libdbus.js';
import { startDesktop } from '../../dist/src/testing/headless/index.js';
import { must, root } from './tools.js';

const [WIDTH, HEIGHT] = [1280, 800];
/** Lets KWin load the effect in test/fixtures/kwin. With these, one of its own effects crashes it at a change of scale. */
const STAND_IN_OVERVIEW = { XDG_DATA_DIRS: `${root}/test/fixtures:/usr/share`, KWIN_EFFECTS_FORCE_ANIMATIONS: '1' };

/** Each monitor's scale and left edge. The last is the primary one. Without `isLogical`, GNOME lays them out in physical pixels. */
export async function arrange(name, env, places, { isLogical = true } = {}) {
  const ofEach = (words) => places.flatMap(([scale, x], i) => words(i, scale, x, i === places.length - 1));
  if (name === 'kwin') {
    const words = (i, scale, x, isPrimary) =>
      [`scale.${scale}`, `position.${x},0`, ...(isPrimary ? ['priority.1'] : [])].map(
        (each) => `output.Virtual-${i}.${each}`,
      );
    return must('kscreen-doctor', ofEach(words), { env });
  }
  const own = { ...env, XDG_CONFIG_HOME: env.XDG_RUNTIME_DIR, GSETTINGS_BACKEND: 'keyfile' };
  const features = isLogical ? '["scale-monitor-framebuffer"]' : '[]';
  await must('gsettings', ['set', 'org.gnome.mutter', 'experimental-features', features], { env: own });
  const words = (i, scale, x, isPrimary) =>
    `-L ${isPrimary ? '-p ' : ''}-M Meta-${i} -s ${scale} -x ${x} -y 0`.split(' ');
  // The shell takes a moment to read the setting.
  for (let tries = 1; ; tries++) {
    const command = ['set', '--layout-mode', isLogical ? 'logical' : 'physical', ...ofEach(words)];
    const error = await must('gdctl', command, { env }).then(
      () => null,
      (failure) => failure,
    );
    if (!error) return;
    if (tries === 20) throw error;
  }
}

/** Each monitor is 1280×800 of its windows' pixels, and the right one is the primary. */
export async function startCompositor(name, { scale = 1, isLogical = true, withOverview = false } = {}) {
  const size = { width: WIDTH * scale, height: HEIGHT * scale };
  const serverArgs = name === 'gnome' ? ['--unsafe-mode'] : [];
  const desktop = await startDesktop({
    setsStatus: true,
    compositor: { name, size, monitors: 2 },
    serverArgs,
    variables: name === 'kwin' && withOverview ? STAND_IN_OVERVIEW : {},
    manager: null,
  });
  const places = [0, isLogical ? WIDTH : size.width].map((x) => [scale, x]);
  await arrange(name, desktop.env, places, { isLogical });
  return desktop;
}

/** `evaluate` gives the value of an expression in the compositor, where `windows` lists them and `hwndOf` is as the docs say. */
export function controlOf(name, env = process.env) {
  const bus = Bus.open(loadLibdbus(), env.DBUS_SESSION_BUS_ADDRESS, 30_000);
  if (name === 'kwin') {
    const script = new ScriptLink(bus, () => ({ run: (request) => ({ value: eval(request.code) }) }));
    const start = `var windows = Array.from(workspace.stackingOrder).filter((each) => !each.deleted);
      var hwndOf = (each) => 0x40000000 + (parseInt(String(each.internalId).slice(1, 9), 16) % 0x3fffff00);`;
    return {
      evaluate: (code) => script.ask('run', { code: `${start} ${code}` }).value,
      close: () => (script.close(), bus.close()),
    };
  }
  const start = `var windows = global.display.list_all_windows();
    var hwndOf = (each) => 0x40000000 + each.get_stable_sequence();`;
  function evaluate(code) {
    const call = {
      to: ['org.gnome.Shell', '/org/gnome/Shell'],
      method: 'org.gnome.Shell.Eval',
      args: [`${start} ${code}`],
    };
    const [isDone, text] = bus.call({ ...call, allValues: true }, 30_000);
    if (!isDone) throw new Error(`${code}: ${text}`);
    return text ? JSON.parse(text) : undefined;
  }
  return { evaluate, close: () => bus.close() };
}
