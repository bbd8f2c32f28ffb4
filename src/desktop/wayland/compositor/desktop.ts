// The desktop of a compositor that can be asked about its windows, and takes input through libei.
import { MousewrightError, orNull } from '../../../errors.js';
import { pixel } from '../../../geometry.js';
import { openAccessibilityBus, askSessionBus } from '../../atspi/connect.js';
import { AtspiElements } from '../../atspi/elements.js';
import { systemClock } from '../../clock.js';
import { createSeatLocks } from '../../linux/blind.js';
import { Bus } from '../../linux/bus.js';
import { closeDescriptor, memoryFile } from '../../linux/files.js';
import { createLinuxProcesses } from '../../linux/launching.js';
import { Ledger } from '../../linux/ledger.js';
import { loadLibdbus } from '../../linux/libdbus.js';
import { sessionBusAddress, type Environment } from '../../linux/session.js';
import { ANSWER_LIMIT_MS, notAnswering, type ClipboardPort, type Desktop, type ScreenPort } from '../../ports/index.js';
import { EisConnection } from '../eis-connection.js';
import { isNative } from '../handles.js';
import { loadLibei } from '../libei.js';
import { withParts, type Keep } from '../parts.js';
import { Readers } from '../readers.js';
import { aroundBarriers } from '../remote-desktop/barriers.js';
import { despiteCapsLock } from '../remote-desktop/caps-lock.js';
import { withStoredToken } from '../remote-desktop/consent.js';
import { createEisInjector } from '../remote-desktop/eis-injector.js';
import { connect, connectToEis, portalVersion, startSession } from '../remote-desktop/session.js';
import { createWaylandSync } from '../sync.js';
import { environmentOf, headlessFolderOf, type CompositorAddress } from './address.js';
import { createCompositorInput } from './input.js';
import { KeyLender } from './key-lender.js';
import { withOwnPids } from './pids.js';
import type { Ask, Requests } from './protocol.js';
import { createRoute } from './route.js';
import { rectOfBox, Stack } from './stack.js';
import { createCompositorWindows } from './windows.js';

/** All in which one compositor differs from another. */
export interface Compositor {
  readonly ask: Ask<Requests>;
  /** Its name on the session bus. */
  readonly busName: string;
  /** What the host's other threads need to be answered too. */
  readonly secret?: string;
  readonly clipboard: ClipboardPort;
  readonly notes: readonly string[];
  capture(stack: Stack, ...args: Parameters<ScreenPort['capture']>): ReturnType<ScreenPort['capture']>;
  /** The index of the active keyboard layout, if that is known. */
  activeLayout(): number | null;
  /** Only for a compositor that can hold keys back: waits until it has passed on those that it has read. */
  waitForKeys?(): void;
  /** Only for a compositor that we have started: a socket to its side of libei, with no portal. */
  connectToEis(): number | null;
  /** Only for a compositor that we have started: has it read its keyboard layout again. */
  reloadLayout(): void;
}

export type OpenCompositor = (parts: {
  bus: Bus;
  address: CompositorAddress;
  env: Environment;
  keep: Keep;
}) => Promise<Compositor>;

const NOTES = [
  "Screen coordinates are those of the compositor's layout. The last check and the press are separate requests.",
  'Nothing can be listened to, so there are no hotkeys and no panic key.',
];
const LAYOUT_NOTE = 'Only characters of the active keyboard layout can be typed.';
/** The portal's version that brought libei. */
const VERSION_2 = 2;

const noDesktop = (message: string): MousewrightError => new MousewrightError('NO_DESKTOP', message);

async function connectThroughPortal(address: CompositorAddress, keep: Keep): Promise<number> {
  const { consentLimitMs = ANSWER_LIMIT_MS, rememberConsent } = address;
  const bus = keep(connect());
  if (portalVersion(bus) < VERSION_2)
    throw noDesktop(
      `The backend '${address.name}' needs version 2 of the RemoteDesktop portal, from xdg-desktop-portal 1.18 on.`,
    );
  const start = (token?: string | null): ReturnType<typeof startSession> =>
    startSession(bus, { consentLimitMs, needsMonitors: false, token });
  const { session } = await (rememberConsent ? withStoredToken(consentLimitMs, start) : start());
  return connectToEis(bus, session);
}

async function assemble(address: CompositorAddress, open: OpenCompositor, keep: Keep): Promise<Omit<Desktop, 'close'>> {
  const env = environmentOf(address);
  const [dbus, ei, busAddress] = [loadLibdbus(), loadLibei(), sessionBusAddress(env)];
  if (!dbus || !ei) throw noDesktop(`The backend '${address.name}' needs the packages libdbus-1-3 and libei1.`);
  const bus = busAddress && Bus.open(dbus, busAddress, ANSWER_LIMIT_MS);
  if (!bus) throw noDesktop('The session bus does not answer.');
  const compositor = await open({ bus: keep(bus), address, env, keep });
  const folder = headlessFolderOf(address.name, env);

  async function openEis(): Promise<EisConnection> {
    const descriptor = folder ? compositor.connectToEis() : await connectThroughPortal(address, keep);
    const own = descriptor !== null && keep(EisConnection.open(ei!, descriptor));
    if (own && own.waitUntil(() => own.ready) && own.sync()) return own;
    throw notAnswering("the compositor's side of libei");
  }
  const eis = address.eis ? new EisConnection(ei, address.eis) : await openEis();
  const file = address.ledger ?? memoryFile();
  if (address.ledger === undefined) keep({ close: () => closeDescriptor(file) });

  const sharesPids = bus.pidOf(bus.uniqueName) === process.pid;
  const compositorPid = sharesPids ? bus.pidOf(compositor.busName) : null;
  const ask = withOwnPids(compositor.ask, compositorPid, (name) => bus.pidOf(name));
  // A release has to go out even if the compositor no longer answers.
  const waitForKeys = (): void => void (compositor.waitForKeys && eis.sync() && orNull(compositor.waitForKeys));
  const injector = aroundBarriers(
    despiteCapsLock(
      createEisInjector(eis, compositor.activeLayout, () => {}, { isExact: true, waitForKeys }),
      () => eis.capsLock,
    ),
  );
  const [ledger, stack] = [new Ledger(file), new Stack(ask, sharesPids)];
  const cursor = (): ReturnType<ScreenPort['cursor']> => {
    injector.confirm!();
    const { x, y } = ask('cursor', {});
    return { x: pixel(x), y: pixel(y) };
  };
  const readers = new Readers(createRoute(compositorPid, injector.confirm!, () => ask('cursor', {})));
  const windows = createCompositorWindows({ ask, stack, readers, elements: () => elements });
  const elements: AtspiElements = keep(
    new AtspiElements(windows, () => openAccessibilityBus(askSessionBus(bus)), isNative),
  );
  const lender = folder
    ? new KeyLender({ folder, eis, injector, ledger, reloadLayout: compositor.reloadLayout })
    : null;
  const monitors: ScreenPort['monitors'] = () =>
    stack.scene.monitors.map(({ scale, primary, ...box }) => ({ rect: rectOfBox(box), scale, primary }));

  return {
    name: address.name,
    address: { ...address, eis: eis.handle, ledger: file, secret: compositor.secret } as CompositorAddress,
    notes: [...NOTES, ...(lender ? [] : [LAYOUT_NOTE]), ...compositor.notes],
    clock: systemClock,
    input: createCompositorInput({ injector, ledger, stack, windows, readers, lender }),
    screen: {
      monitors,
      monitorRects: () => monitors().map(({ rect }) => rect),
      cursor,
      capture: (...args) => compositor.capture(stack, ...args),
    },
    lock: keep(createSeatLocks(env)),
    windows,
    elements,
    clipboard: compositor.clipboard,
    sync: createWaylandSync({
      readers,
      viewOf: (root) => stack.find(root),
      sharesPids: stack.sharesPids,
      windowAt: (at) => stack.hitAt(at),
    }),
    processes: createLinuxProcesses({ QT_QPA_PLATFORM: env.QT_QPA_PLATFORM ?? 'wayland;xcb', ...address.environment }),
  };
}

export async function openCompositorDesktop(address: CompositorAddress, open: OpenCompositor): Promise<Desktop> {
  return withParts((keep) => assemble(address, open, keep));
}
