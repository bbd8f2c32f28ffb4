import { openHost } from 'mousewright';
import { must, until } from '../lab/tools.js';
import { startXvfb } from '../lab/xvfb.js';
import { startWitness } from './witness.js';

let shared;

/** Starts one X server for all tests of a file that ask for no special one. They must leave its settings as they are. */
export async function shareServer(t) {
  shared = await startXvfb();
  t.teardown(shared.stop);
}

/** An X server, the test's own or the shared one, with a host and a witness window on it. */
export async function setUp(t, hostOptions, windowOptions, serverOptions) {
  const server = shared && !serverOptions ? { ...shared, stop() {} } : await startXvfb(serverOptions);
  const witness = startWitness('x11', server.env);
  const host = await openHost({ display: server.display, ...hostOptions });
  t.teardown(() => host.close().then(witness.stop).then(server.stop));
  const hwnd = await witness.call('open', {
    title: 'Witness',
    x: 100,
    y: 100,
    width: 400,
    height: 300,
    ...windowOptions,
  });
  const received = (type) => witness.log.filter((event) => event.type === type);
  const atLeast = (type, count = 1) => until(type, () => received(type).length >= count && received(type));
  /** All events of `type`, once there are `count` and the witness has read all that was sent. */
  const wait = (type, count) =>
    atLeast(type, count)
      .then(() => witness.call('sync'))
      .then(() => received(type));
  return {
    server,
    witness,
    host,
    hwnd,
    received,
    wait,
    atLeast,
    tool: (...args) => must(args[0], args.slice(1), { env: server.env }),
  };
}
