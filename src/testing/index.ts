// The declarations use AsyncDisposable, which the default library of most targets lacks.
/// <reference lib="esnext.disposable" preserve="true" />
import '../unbundled.js';

export { checkPlugin, type CheckOptions, type CheckReport } from './check/check-plugin.js';
export { createSimulatedDesktop } from '../desktop/simulated/index.js';
export type {
  SimulatedDesktop,
  SimulatedElement,
  SimulatedEvent,
  SimulatedWindow,
} from '../desktop/simulated/types.js';
export { expect } from './expect.js';
export { launchHeadless, type HeadlessApp } from './launch-headless.js';
export { startHeadlessDesktop } from './headless/index.js';
export type { HeadlessDesktop } from '../desktop/headless.js';
