import type { HeadlessOptions } from '../../testing/headless/index.js';
import { numbers, type Args, type Flags } from './command.js';

export const COMPOSITOR_FLAG: Flags = { compositor: { value: 'NAME', help: 'kwin or gnome, in place of Xvfb' } };

export function headlessOptions(args: Args): HeadlessOptions {
  const [width, height] = numbers(args, 'size', 'WIDTH,HEIGHT') ?? [];
  const compositor = args.text('compositor') as HeadlessOptions['compositor'];
  return { compositor, ...(width !== undefined && { size: { width, height: height! } }) };
}
