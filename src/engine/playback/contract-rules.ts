import type { MouseButton, Point } from '../../contract.js';
import { toClient, type Frame } from '../../desktop/frame.js';
import { contains, formatPoint, formatRect } from '../../geometry.js';
import { show } from '../../validate.js';
import type { Aim } from '../aim.js';

/** The rules for the presses of one call of the contract. */
export interface PressRules extends Pick<Aim, 'pressIn' | 'releaseIn'> {
  readonly frame: Frame;
  readonly button: MouseButton;
  readonly clicks: number;
}

export interface PressCount {
  presses: number;
  down: boolean;
}

/** The fault in a press or a release at a screen point, given the presses so far. */
export function findButtonFault(
  rules: PressRules,
  soFar: PressCount,
  { button, down, at }: { button: unknown; down: boolean; at: Point },
): string | null {
  const type = down ? 'down' : 'up';
  if (button !== rules.button) return `it used button ${show(button)}, not button ${rules.button}`;
  if (down === soFar.down) return `it sent "${type}" when the button was ${type} already`;
  if (down && soFar.presses === rules.clicks) return `it pressed more than ${rules.clicks} time(s)`;
  const [client, rect] = [toClient(rules.frame, at), down ? rules.pressIn : rules.releaseIn];
  if (contains(rect, client)) return null;
  return `it ${down ? 'pressed' : 'released'} at client point ${formatPoint(client)}, outside ${formatRect(rect)}`;
}

/** The presses or the release that a finished call lacks. */
export function findShortfall({ clicks }: PressRules, { presses, down }: PressCount): string | null {
  if (down) return 'it left the button down';
  return presses === clicks ? null : `it pressed ${presses} time(s), not ${clicks}`;
}
