import '../unbundled.js';

export { checkPlugin, type CheckOptions, type CheckReport } from './check/check-plugin.js';
export { createSimulatedDesktop } from '../desktop/simulated/index.js';
export type {
  SimulatedDesktop,
  SimulatedElement,
  SimulatedEvent,
  SimulatedWindow,
} from '../desktop/simulated/types.js';
