import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Jiti } from 'jiti';
import type { MousePlugin } from '../../contract.js';
import { MousewrightError, messageOf } from '../../errors.js';
import { invalid, show } from '../../validate.js';
import type { HostContext } from '../action.js';
import { createModuleMotion } from './module-motion.js';
import type { Motion } from './motion.js';
import { pluginInvalid } from './plugin-errors.js';

const here = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const SHIPPED = new Map([
  ['reference', here('../../../reference/index.js')],
  ['human', here('../../../plugins/human/index.js')],
]);

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

/** Node's errors for what jiti can do: finding this package from anywhere, and reading TypeScript. */
const NEEDS_LOADER = ['ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND', 'ERR_REQUIRE_ESM', 'ERR_UNKNOWN_FILE_EXTENSION'];

async function createLoader(): Promise<Jiti> {
  const { createJiti } = await import('jiti');
  // The plugin gets this copy of the package, whether or not its own project has one.
  const virtualModules = {
    'mousewright/plugin': await import('../../plugin.js'),
    'mousewright/human': await import(pathToFileURL(SHIPPED.get('human')!).href),
  };
  const options = { virtualModules, fsCache: false, moduleCache: false, interopDefault: false };
  return createJiti(path.resolve('index.js'), options);
}

const isFile = (file: string): boolean => statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;

async function findInFolder(folder: string): Promise<string | undefined> {
  const manifestFile = path.join(folder, 'package.json');
  const manifest = (
    isFile(manifestFile) ? JSON.parse(readFileSync(manifestFile, 'utf8').replace(/^\uFEFF/, '')) : {}
  ) as { name?: string; main?: string; exports?: unknown };
  // A package can resolve its own name through its exports.
  if (manifest.exports && manifest.name) return findPackage(manifest.name, manifestFile);
  const stems = [manifest.main, 'index'].flatMap((stem) => (stem ? path.join(folder, stem) : []));
  return stems.flatMap((stem) => [stem, ...EXTENSIONS.map((extension) => stem + extension)]).find(isFile);
}

async function findPackage(name: string, from: string): Promise<string | undefined> {
  const url = (await createLoader()).esmResolve(name, { try: true, parentURL: pathToFileURL(from).href });
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

async function findFile(name: string): Promise<string> {
  const file = SHIPPED.get(name) ?? (name.startsWith('file:') ? fileURLToPath(name) : path.resolve(name));
  if (isFile(file)) return file;
  if (existsSync(file)) {
    const entry = await findInFolder(file);
    if (entry) return entry;
    throw pluginInvalid(name, `the folder ${file} has no index file, and no package.json that names one`);
  }
  const found =
    name.startsWith('.') || path.isAbsolute(name) ? undefined : await findPackage(name, path.resolve('index.js'));
  if (found) return found;
  throw pluginInvalid(
    name,
    `there is no file ${file}, and no such package. Give reference, human, a path or an installed package's name`,
  );
}

async function importFile(file: string): Promise<unknown> {
  if (!/\.[cm]?tsx?$/i.test(file)) {
    try {
      return await import(pathToFileURL(file).href);
    } catch (error) {
      const { code = '' } = Object(error) as { code?: string };
      // Node 20 before 20.19 takes a .js file outside any project for CommonJS.
      if (!NEEDS_LOADER.includes(code) && !(error instanceof SyntaxError)) throw error;
    }
  }
  const loader = await createLoader();
  return loader.evalModule(readFileSync(file, 'utf8'), { filename: file, async: true, forceTranspile: true });
}

/** CommonJS that was compiled from an ES module has its default export one level down. */
function defaultExport(module: unknown): unknown {
  const inner = (value: unknown): unknown =>
    typeof value === 'function' ? value : (Object(value) as { default?: unknown }).default;
  return inner(inner(module));
}

/** Runs a step of loading, whose failure makes the plugin invalid. */
async function loading<T>(name: string, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (cause) {
    throw cause instanceof MousewrightError
      ? cause
      : pluginInvalid(name, `it did not load: ${messageOf(cause).trim()}`, cause);
  }
}

/** Finds a plugin, and gives its module's default export, or the path of its DLL. */
export async function importPlugin(name: string): Promise<MousePlugin | string> {
  if (typeof name !== 'string' || name === '')
    throw invalid('plugin', name, "'reference', 'human', a path, a package name or a function");
  const file = await loading(name, () => findFile(name));
  if (/\.dll$/i.test(file)) return file;
  const factory = await loading(name, async () => defaultExport(await importFile(file)));
  if (typeof factory !== 'function')
    throw pluginInvalid(name, `its default export is ${show(factory)}, not a function that takes the context`);
  return factory as MousePlugin;
}

/** Finds, loads and starts a plugin. The shipped ones take the same way as anyone's. */
export async function loadPlugin(
  plugin: string | URL | MousePlugin,
  options: Readonly<Record<string, unknown>>,
  context: HostContext,
): Promise<Motion> {
  if (typeof plugin === 'function') return createModuleMotion(plugin.name || 'anonymous', plugin, options, context);
  const name = plugin instanceof URL ? plugin.href : plugin;
  const found = await importPlugin(name);
  if (typeof found === 'function') return createModuleMotion(name, found, options, context);
  return loading(name, async () => (await import('./dll-motion.js')).createDllMotion(name, found, context));
}
