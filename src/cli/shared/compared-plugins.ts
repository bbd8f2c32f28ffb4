// The flags of the commands that set several plugins side by side.
import { parseJsonFlag, usageError, type Args, type Flags } from './command.js';
import { SEED_FLAG } from './host-flags.js';

export const COMPARED_PLUGINS_FLAGS: Flags = {
  plugin: { value: 'NAME', help: 'may be repeated (default: reference and human)', repeats: true },
  'plugin-options': {
    value: 'JSON',
    help: 'given once, for all plugins; repeated, each for the --plugin before it',
    repeats: true,
  },
  ...SEED_FLAG,
};

export interface ComparedPlugin {
  readonly plugin: string;
  readonly options: object | undefined;
  /** The plugin's name, with its options where only they tell it from another. */
  readonly label: string;
}

/** The text of each plugin's options, by the plugin's index. */
function assignOptions(args: Args, plugins: readonly string[]): (string | undefined)[] {
  const texts = args.all('plugin-options');
  if (texts.length <= 1) return plugins.map(() => texts[0]);
  if (args.has('plugin') && texts.length === plugins.length) return texts;
  const assigned: (string | undefined)[] = [];
  for (const { flag, value } of args.inOrder) {
    if (flag === 'plugin') assigned.push(undefined);
    if (flag !== 'plugin-options') continue;
    if (assigned.length === 0 || assigned.at(-1) !== undefined)
      throw usageError('Give --plugin-options once for all plugins, or at most once after each --plugin.');
    assigned[assigned.length - 1] = value;
  }
  return assigned;
}

export function comparedPlugins(args: Args): ComparedPlugin[] {
  const plugins = args.has('plugin') ? args.all('plugin') : ['reference', 'human'];
  const texts = assignOptions(args, plugins);
  return plugins.map((plugin, i) => {
    const options = parseJsonFlag('plugin-options', texts[i]);
    const hasNamesake = plugins.some((other, k) => other === plugin && texts[k] !== texts[i]);
    return { plugin, options, label: hasNamesake && options ? `${plugin} ${JSON.stringify(options)}` : plugin };
  });
}
