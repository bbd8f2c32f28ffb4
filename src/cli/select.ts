import type { Subcommand } from './shared/command.js';
import { elementCommand } from './shared/element-command.js';

export const selectCommand: Subcommand = elementCommand(
  { summary: 'Choose an option of a combo box or a list', operand: 'OPTION' },
  (locator, { operand }, options) => locator.selectOption(operand, options),
);
