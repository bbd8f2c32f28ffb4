import type { Subcommand } from './shared/command.js';
import { elementCommand } from './shared/element-command.js';

export const fillCommand: Subcommand = elementCommand(
  { summary: "Replace a field's text, or set a slider", operand: 'TEXT' },
  (locator, { operand }, options) => locator.fill(operand, options),
);
