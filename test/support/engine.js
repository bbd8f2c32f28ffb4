import { contextOf } from '../../dist/src/host/open.js';
import { until } from '../lab/tools.js';

/** More checks for an abort than any action makes before its first wait. */
const ROUNDS = 20;

/** Resolves once the host's engine is in a wait, which nothing outside the engine shows. */
export async function engineWaits(host) {
  const { engine } = contextOf(host);
  const before = engine.flag.checks;
  let polls = 0;
  // While the engine tidies up after an aborted action, the next action waits for that in the caller's thread.
  await until('the engine to wait', () => engine.flag.checks - before > ROUNDS || (engine.backlog && polls++ > 0));
}
