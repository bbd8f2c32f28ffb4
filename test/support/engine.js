import { contextOf } from '../../dist/src/host/open.js';
import { until } from '../lab/tools.js';

/** More checks for an abort than any action makes before its first wait. */
const ROUNDS = 20;

/** Resolves once the host's engine is in a wait, which nothing outside the engine shows. */
export async function engineWaits(host) {
  const { flag } = contextOf(host).engine;
  const before = flag.checks;
  await until('the engine to wait', () => flag.checks - before > ROUNDS);
}
