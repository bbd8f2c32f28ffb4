// Qt calls a disabled tab enabled, so only the effect of a click tells.
import { describeNode, need, unlessGone, type Element } from '../../desktop/ports/index.js';
import { readQuery } from './query.js';
import { noEffect, type Steps } from './steps.js';

/** A program that has come to rest after a click has changed its tab by then. */
const SWITCH_MS = 500;

/** Gives the check to make after a click on an element, if that is a tab that may be disabled. */
export async function watchTab(steps: Steps, tab: Element | undefined): Promise<(() => Promise<void>) | undefined> {
  if (tab?.role !== 'tab' || !tab.states.mayBeDisabled || tab.states.selected) return undefined;
  const { action, subject } = steps;
  const selector = await readQuery(subject.source.hwnd, { role: 'tab', selected: true }).load(action);
  const selected = await action.query('listMatches', { selector, timeoutMs: steps.leftMs, state: {} });
  const current = selected.find(({ parent }) => parent?.key === tab.parent?.key);
  if (!current) return undefined;
  const windows = need(action.context.desktop, 'windows');
  const countPopups = (): number | null => unlessGone(() => windows.popups(windows.root(tab.hwnd)).length);
  const popups = countPopups();
  // A click that works may select another tab than its own, as one on a "+" does, or bring up a question.
  return async () => {
    const now = await steps.waitUntil(current, ({ states }) => !states.selected, SWITCH_MS).catch(() => null);
    if (now?.states.selected && now.name === current.name && countPopups() === popups)
      throw noEffect(
        `The click landed on ${describeNode(tab)}, and ${describeNode(now)} is still the current one. The tab may be disabled.`,
      );
  };
}
