import { randomBytes } from 'node:crypto';
import type { Rect } from '../../../contract.js';
import { MousewrightError, type Refusal } from '../../../errors.js';
import { rectAt } from '../../../geometry.js';
import { systemClock } from '../../clock.js';
import type { BlindAddress } from '../../linux/blind.js';
import type { BusValue } from '../../linux/bus-values.js';
import { Bus, DAEMON, type Ref } from '../../linux/bus.js';
import { loadLibdbus } from '../../linux/libdbus.js';
import { sessionBusAddress } from '../../linux/session.js';
import { inputBlocked } from '../../ports/index.js';
import type { EisHandle } from '../eis-connection.js';

export const PORTAL: Ref = ['org.freedesktop.portal.Desktop', '/org/freedesktop/portal/desktop'];
export const REMOTE_DESKTOP = 'org.freedesktop.portal.RemoteDesktop';
const SCREEN_CAST = 'org.freedesktop.portal.ScreenCast';

const KEYBOARD_AND_POINTER = 3;
const MONITORS = 1;
const PERSIST_UNTIL_REVOKED = 2;
/** The portal starts when it is first asked for. */
const START_LIMIT_MS = 25_000;
const POLL_MS = 10;

/** A monitor that the user has shared. The portal places the pointer only within one. */
export interface Stream {
  readonly id: number;
  readonly rect: Rect;
}

/** A session lasts as long as the bus connection that made it. The host's threads share that connection. */
export interface Session {
  readonly connection: bigint;
  readonly path: string;
  readonly streams: readonly Stream[];
}

export interface PortalAddress extends BlindAddress {
  readonly consentLimitMs: number;
  readonly rememberConsent: boolean;
  readonly session?: Session;
  readonly eis?: EisHandle;
}

type Entries = [string, unknown][];

const noPortal = (reason: string): MousewrightError =>
  new MousewrightError(
    'NO_DESKTOP',
    `The RemoteDesktop portal ${reason}. It needs xdg-desktop-portal, with GNOME's or KDE's part.`,
  );

export const sessionEnded = (): Refusal => inputBlocked('the remote control session has been ended. Open a new host');

/** Makes a request, and waits for its response without holding up the event loop. */
async function request(
  bus: Bus,
  method: string,
  args: readonly BusValue[],
  limitMs: number,
): Promise<Record<string, unknown>> {
  const responses = new Map<string, readonly unknown[]>();
  bus.onSignal = ({ path, member, values }) => member === 'Response' && responses.set(path, values);
  const path = bus.call<string>({ to: PORTAL, method, args }, START_LIMIT_MS);
  if (path === null) throw noPortal(`does not answer ${method.split('.').at(-1)}`);
  for (const deadlineMs = systemClock.now() + limitMs; !responses.has(path); bus.poll()) {
    if (!bus.connected) throw noPortal('has gone');
    if (systemClock.now() > deadlineMs)
      throw inputBlocked(
        `the system's consent dialog got no answer in ${limitMs} ms. Answer it, and choose a monitor if it offers any, or raise timeoutMs`,
      );
    await systemClock.delay(POLL_MS);
  }
  const [outcome, results] = responses.get(path) as [number, Entries];
  if (outcome !== 0)
    throw inputBlocked("remote control was refused in the system's consent dialog, or by its settings");
  return Object.fromEntries(results);
}

function streamOf([id, entries]: [number, Entries]): Stream[] {
  const { position: [x, y] = [0, 0], size } = Object.fromEntries(entries) as Record<
    string,
    [number, number] | undefined
  >;
  return size ? [{ id, rect: rectAt({ x, y }, { width: size[0], height: size[1] }) }] : [];
}

export function connect(): Bus {
  const [dbus, address] = [loadLibdbus(), sessionBusAddress()];
  const bus = dbus && address ? Bus.open(dbus, address, START_LIMIT_MS) : null;
  if (!bus) throw noPortal('cannot be reached: there is no session bus, or no libdbus-1.so.3');
  const rule = `type='signal',sender='${PORTAL[0]}',path_namespace='${PORTAL[1]}'`;
  bus.call({ to: DAEMON, method: 'org.freedesktop.DBus.AddMatch', args: [rule] }, START_LIMIT_MS);
  return bus;
}

export const portalVersion = (bus: Bus): number =>
  bus.property<number>(PORTAL, `${REMOTE_DESKTOP}.version`, START_LIMIT_MS) ?? 0;

interface SessionOptions {
  readonly consentLimitMs: number;
  /** Without libei, the pointer can be placed only within a monitor's stream. */
  readonly needsMonitors: boolean;
  /** The restore token of an earlier consent, or null to get a first one. Left out, the consent lasts for this session. */
  readonly token?: string | null;
}

interface Started {
  readonly session: Session;
  readonly token: string | null;
}

const incomplete = (): Refusal =>
  inputBlocked('the consent does not take in the pointer, the keyboard and a monitor. Allow remote interaction too');

/** Asks for the keyboard and the pointer. Unless the token is good, the system then asks the user. */
export async function startSession(bus: Bus, options: SessionOptions): Promise<Started> {
  const { consentLimitMs, needsMonitors, token } = options;
  const newHandle = (): string => `mousewright_${randomBytes(6).toString('hex')}`;
  const ask = (method: string, args: BusValue[], more = {}, limitMs = START_LIMIT_MS): ReturnType<typeof request> =>
    request(bus, method, [...args, { handle_token: newHandle(), ...more }], limitMs);
  const created = await ask(`${REMOTE_DESKTOP}.CreateSession`, [], { session_handle_token: newHandle() });
  const path = created.session_handle as string;

  function startWithoutToken(): Promise<Started> {
    bus.call({ to: [PORTAL[0], path], method: 'org.freedesktop.portal.Session.Close' }, START_LIMIT_MS);
    return startSession(bus, { ...options, token: null });
  }

  const persistence = {
    ...(token !== undefined && { persist_mode: PERSIST_UNTIL_REVOKED }),
    ...(token && { restore_token: token }),
  };
  try {
    await ask(`${REMOTE_DESKTOP}.SelectDevices`, [['o', path]], { types: KEYBOARD_AND_POINTER, ...persistence });
  } catch (error) {
    // The portal ignores a token that it does not know, and refuses one that is malformed.
    if (token) return startWithoutToken();
    throw error;
  }
  if (needsMonitors)
    await ask(`${SCREEN_CAST}.SelectSources`, [['o', path]], { types: MONITORS, multiple: true }).catch(() => {
      throw noPortal('shares no monitor here, which its pointer needs without libei.so.1');
    });
  const granted = await ask(`${REMOTE_DESKTOP}.Start`, [['o', path], ''], {}, consentLimitMs);
  const streams = ((granted.streams ?? []) as [number, Entries][])
    .flatMap(streamOf)
    .sort((a, b) => a.rect.left - b.rect.left || a.rect.top - b.rect.top);
  if (
    ((granted.devices as number) & KEYBOARD_AND_POINTER) === KEYBOARD_AND_POINTER &&
    (!needsMonitors || streams.length > 0)
  )
    return {
      session: { connection: bus.handle, path, streams },
      token: (granted.restore_token as string | undefined) || null,
    };
  if (token) return startWithoutToken();
  throw incomplete();
}

/** A socket to the compositor's side of libei. After this call, the portal's own methods for input are refused. */
export function connectToEis(bus: Bus, { path }: Session): number {
  const descriptor = bus.call<number>(
    { to: PORTAL, method: `${REMOTE_DESKTOP}.ConnectToEIS`, args: [['o', path], {}] },
    START_LIMIT_MS,
  );
  if (descriptor === null) throw noPortal('does not answer ConnectToEIS');
  return descriptor;
}
