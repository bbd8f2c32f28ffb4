import { checkChoice } from '../validate.js';
import type { Subcommand } from './shared/command.js';
import { elementCommand } from './shared/element-command.js';

export const setCheckedCommand: Subcommand = elementCommand(
  { summary: 'Check or uncheck a check box, a radio button, a switch or a menu item', operand: 'true|false' },
  (locator, { operand }, options) =>
    locator[checkChoice('The state', operand, ['true', 'false']) === 'true' ? 'check' : 'uncheck'](options),
);
