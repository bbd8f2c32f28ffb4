// The reasons why a real program shows no tree, each on a desktop of its own.
import fs from 'node:fs';
import { launchHeadless } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';

const BRIEFLY = { timeoutMs: 2000 };

async function launch(t, command, options) {
  const app = await launchHeadless(command, { timeoutMs: 120_000, ...options });
  t.teardown(() => app.close());
  return app;
}

function readOf(pid, file) {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}

/** The registry of the app's own desktop, which has the app's home. */
function registryOf({ home }) {
  const isOwn = (pid) =>
    readOf(pid, 'cmdline').includes('at-spi2-registryd') && readOf(pid, 'environ').split('\0').includes(`HOME=${home}`);
  return Number(fs.readdirSync('/proc').find(isOwn));
}

t.test('a registry that hangs or has died is blamed, and not the program', async (t) => {
  const app = await launch(t, 'featherpad');
  const menu = app.locate({ role: 'menuitem', name: 'File' });
  await menu.waitFor();
  const registry = registryOf(app);

  process.kill(registry, 'SIGSTOP');
  await t.rejects(menu.click(BRIEFLY), { code: 'INPUT_BLOCKED', message: /registry .* does not answer/ });

  process.kill(registry, 'SIGKILL');
  await until('the end of the registry', () => readOf(registry, 'cmdline') === '');
  const unlisted = { code: 'NOT_FOUND', message: /registry has died\. Start the program again/ };
  await t.rejects(menu.click(BRIEFLY), unlisted);
  await t.rejects(menu.count(BRIEFLY), unlisted);

  const next = await app.host.launch('featherpad', { args: ['--standalone'] });
  t.equal(await next.locate({ role: 'menuitem', name: 'File' }).count(), 1, 'the advice works');
  await next.close();
});

t.test('a Java program without its bridge names the package and the variable', async (t) => {
  const app = await launch(t, 'jedit', { args: ['-noserver', '-nosplash'], env: { JAVA_TOOL_OPTIONS: '-Xmx200m' } });
  await t.rejects(app.locate({ name: 'File' }).click(BRIEFLY), {
    code: 'NOT_FOUND',
    message: /Java has not loaded its bridge.*libatk-wrapper-java-jni.*JAVA_TOOL_OPTIONS/,
  });
});
