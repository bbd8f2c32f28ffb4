import { checkEdges } from '../validate.js';
import type { Subcommand } from './shared/command.js';
import { REGION_FLAGS, actOnRegion } from './shared/region-flags.js';

export const drag: Subcommand = {
  summary: "Drag from a region's left edge to its right",
  flags: REGION_FLAGS,
  run: (args) => actOnRegion(args, checkEdges, (table, name, options) => table.drag(name, options)),
};
