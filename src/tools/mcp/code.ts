// The line of Mousewright code that does what a tool has done.
import type { Element } from '../../desktop/ports/index.js';
import { quote } from '../../formats/source.js';
import { contextOf } from '../../host/open.js';
import type { Host } from '../../host/types.js';
import { confirmedSelector, formatChain } from '../unique-selector.js';
import type { AllowedWindow } from './allowed.js';

export const listCode = (words: readonly string[]): string => `[${words.map(quote).join(', ')}]`;

/** An object of the fields that are set, whose values are code. Empty if none is. */
export function optionsCode(fields: Record<string, string | number | false | undefined>): string {
  const set = Object.entries(fields).filter(([, value]) => value !== undefined && value !== false);
  return set.length > 0 ? `{ ${set.map(([name, value]) => `${name}: ${value}`).join(', ')} }` : '';
}

/** Null for a window that no app has opened. */
export function appWindowCode({ launched, info }: AllowedWindow): string | null {
  if (!launched) return null;
  const { app, variable } = launched;
  return app.hwnd === info.hwnd ? variable : `(await ${variable}.waitForWindow({ title: ${quote(info.title)} }))`;
}

export function hwndCode(window: AllowedWindow): string {
  if (window.owner && window.isMenu) return `host.windows.popups(${hwndCode(window.owner)})[0].hwnd`;
  return `${appWindowCode(window) ?? `(await host.windows.waitFor({ title: ${quote(window.info.title)} }))`}.hwnd`;
}

/** `query` is code. */
export function locateCode(window: AllowedWindow, query: string): string {
  const app = appWindowCode(window);
  return app ? `${app}.locate(${query})` : `host.locate(${hwndCode(window)}, ${query})`;
}

/** The shortest locator that matches only this element now. Failing that, one for its place. */
export async function locatorCode(
  host: Host,
  window: AllowedWindow,
  elements: readonly Element[],
  target: Element,
): Promise<string> {
  // A field goes by its label, and a combo box's own name can be its choice.
  const byLabel = (each: Element): Element => ({
    ...each,
    name:
      each.name && each.name !== each.value ? each.name : (each.alias ?? (each.role === 'combobox' ? '' : each.name)),
  });
  const all = [...elements.filter(({ key }) => key !== target.key), target];
  const ordered = elements.some(({ key }) => key === target.key) ? elements : all;
  const own = ordered.find(({ key }) => key === target.key)!;
  const chain =
    target.traits?.namesCellsByAddress && target.role === 'cell'
      ? [{ query: { role: target.role, name: target.name } }]
      : await confirmedSelector(contextOf(host), window.info.hwnd, ordered.map(byLabel), byLabel(own)).catch(
          () => null,
        );
  const app = appWindowCode(window);
  if (chain) return app ? `${app}.${formatChain(chain)}` : `host.${formatChain(chain, hwndCode(window))}`;
  // An element that has left the view is no longer where it was seen.
  if (!elements.includes(own) || typeof own.bounds === 'string' || own.hwnd !== window.info.hwnd)
    return locateCode(window, optionsCode({ role: quote(own.role), name: !!own.name && quote(own.name) }));
  return locateCode(window, optionsCode({ role: quote(own.role), within: optionsCode({ ...own.bounds }) }));
}
