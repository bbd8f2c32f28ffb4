import { createBlindDesktop } from '../linux/blind.js';
import { Bus } from '../linux/bus.js';
import { loadLibdbus } from '../linux/libdbus.js';
import { notAnswering, type Desktop } from '../ports/index.js';
import { EisConnection } from '../wayland/eis-connection.js';
import { loadLibei } from '../wayland/libei.js';
import { aroundBarriers } from '../wayland/remote-desktop/barriers.js';
import { despiteCapsLock } from '../wayland/remote-desktop/caps-lock.js';
import { askActiveLayout, catchUpCompositor } from '../wayland/remote-desktop/compositor.js';
import { withStoredToken } from '../wayland/remote-desktop/consent.js';
import { createEisInjector } from '../wayland/remote-desktop/eis-injector.js';
import { countLayouts } from '../wayland/remote-desktop/layout.js';
import { createNotifyInjector, wakeDevices } from './notify-injector.js';
import {
  connect,
  connectToEis,
  portalVersion,
  startSession,
  type PortalAddress,
  type Session,
} from '../wayland/remote-desktop/session.js';

const CAPS_LOCK_NOTE = 'Unless the compositor reports Caps Lock, that is taken to be off when the host opens.';

const NOTIFY_NOTES = [
  'Screen coordinates are those of the monitors that were shared, as the compositor lays them out.',
  'Only characters that every configured keyboard layout has can be typed.',
  CAPS_LOCK_NOTE,
];

const EIS_NOTES = [
  "Input goes through libei. Screen coordinates are those of the compositor's layout.",
  'Only characters of the active keyboard layout can be typed.',
  CAPS_LOCK_NOTE,
];

/** The version that brought libei and restore tokens. */
const VERSION_2 = 2;

function assemble(address: PortalAddress & { session: Session }, bus: Bus, close: () => void): Desktop {
  const eis = address.eis && new EisConnection(loadLibei()!, address.eis);
  const injector = eis
    ? despiteCapsLock(
        createEisInjector(eis, () => askActiveLayout(bus), close),
        () => eis.capsLock,
      )
    : despiteCapsLock(createNotifyInjector(bus, address.session, close));
  return createBlindDesktop(address, aroundBarriers(injector), address.eis ? EIS_NOTES : NOTIFY_NOTES);
}

/** libei takes keys and not characters, so text needs to know the active layout. */
const canUseLibei = (bus: Bus): boolean =>
  loadLibei() !== null && (countLayouts() <= 1 || askActiveLayout(bus) !== null);

function openEis(bus: Bus, session: Session): EisConnection {
  const eis = EisConnection.open(loadLibei()!, connectToEis(bus, session));
  if (eis.waitUntil(() => eis.ready) && eis.sync()) return (catchUpCompositor(), eis);
  eis.close();
  throw notAnswering("the compositor's side of libei");
}

export async function openPortalDesktop(address: PortalAddress): Promise<Desktop> {
  if (address.session)
    return assemble(
      { ...address, session: address.session },
      new Bus(loadLibdbus()!, address.session.connection),
      () => {},
    );
  const bus = connect();
  let eis: EisConnection | undefined;
  const close = (): void => (eis?.close(), bus.close());
  try {
    const { consentLimitMs, rememberConsent } = address;
    const isVersion2 = portalVersion(bus) >= VERSION_2;
    const needsMonitors = !isVersion2 || !canUseLibei(bus);
    const start = (token?: string | null): ReturnType<typeof startSession> =>
      startSession(bus, { consentLimitMs, needsMonitors, token });
    const { session } = await (isVersion2 && rememberConsent ? withStoredToken(consentLimitMs, start) : start());
    if (needsMonitors) await wakeDevices(bus, session);
    else eis = openEis(bus, session);
    return assemble({ ...address, session, eis: eis?.handle }, bus, close);
  } catch (error) {
    close();
    throw error;
  }
}
