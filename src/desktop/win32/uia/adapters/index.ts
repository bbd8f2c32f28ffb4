import type { Item } from '../item.js';
import { Adapter } from './base.js';
import { ChromiumAdapter } from './chromium.js';
import { ShellAdapter } from './shell.js';
import { WinFormsAdapter } from './winforms.js';
import { WinUiAdapter } from './winui.js';
import { WpfAdapter } from './wpf.js';

const BASE = new Adapter();

/** By the FrameworkId that each framework gives its elements. */
const ADAPTERS = new Map<string, Adapter>([
  ['Chrome', new ChromiumAdapter()],
  ['DirectUI', new ShellAdapter()],
  ['WinForm', new WinFormsAdapter()],
  ['WPF', new WpfAdapter()],
  ['XAML', new WinUiAdapter()],
]);

/** One window can hold several frameworks. An element that names none is of its parent's. */
export function adapterOf({ snapshot: { FrameworkId }, outer }: Item): Adapter {
  if (FrameworkId) return ADAPTERS.get(FrameworkId) ?? BASE;
  return outer ? adapterOf(outer) : BASE;
}
