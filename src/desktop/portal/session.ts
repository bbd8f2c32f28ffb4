import { randomBytes } from 'node:crypto';
import type { Rect } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { rectAt } from '../../geometry.js';
import { systemClock } from '../clock.js';
import type { BlindAddress } from '../linux/blind.js';
import type { BusValue } from '../linux/bus-values.js';
import { Bus, DAEMON, type Ref } from '../linux/bus.js';
import { loadLibdbus } from '../linux/libdbus.js';
import { sessionBusAddress } from '../linux/session.js';
import { inputBlocked } from '../ports/index.js';

export const PORTAL: Ref = ['org.freedesktop.portal.Desktop', '/org/freedesktop/portal/desktop'];
export const REMOTE_DESKTOP = 'org.freedesktop.portal.RemoteDesktop';
const SCREEN_CAST = 'org.freedesktop.portal.ScreenCast';

const KEYBOARD_AND_POINTER = 3;
const MONITORS = 1;
/** The portal starts when it is first asked for. */
const START_LIMIT_MS = 25_000;
const POLL_MS = 10;

/** A monitor that the user has shared. The portal places the pointer only within one. */
export interface Stream {
  readonly id: number;
  readonly rect: Rect;
}

/** It lasts as long as the connection that made it, which the host's threads share. */
export interface Session {
  readonly connection: bigint;
  readonly path: string;
  readonly streams: readonly Stream[];
}

export interface PortalAddress extends BlindAddress {
  readonly consentLimitMs: number;
  readonly session?: Session;
}

type Entries = [string, unknown][];

const noPortal = (reason: string): MousewrightError =>
  new MousewrightError(
    'NO_DESKTOP',
    `The RemoteDesktop portal ${reason}. It needs xdg-desktop-portal, with GNOME's or KDE's part.`,
  );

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
      throw inputBlocked(`the system's consent dialog got no answer in ${limitMs} ms. Answer it, or raise timeoutMs`);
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

/** Asks for the keyboard, the pointer and the monitors. The system then asks the user. */
export async function startSession(bus: Bus, consentLimitMs: number): Promise<Session> {
  const token = (): string => `mousewright_${randomBytes(6).toString('hex')}`;
  const ask = (method: string, args: BusValue[], options = {}, limitMs = START_LIMIT_MS): ReturnType<typeof request> =>
    request(bus, method, [...args, { handle_token: token(), ...options }], limitMs);
  const created = await ask(`${REMOTE_DESKTOP}.CreateSession`, [], { session_handle_token: token() });
  const path = created.session_handle as string;
  await ask(`${REMOTE_DESKTOP}.SelectDevices`, [['o', path]], { types: KEYBOARD_AND_POINTER });
  await ask(`${SCREEN_CAST}.SelectSources`, [['o', path]], { types: MONITORS, multiple: true });
  const granted = await ask(`${REMOTE_DESKTOP}.Start`, [['o', path], ''], {}, consentLimitMs);
  const streams = ((granted.streams ?? []) as [number, Entries][])
    .flatMap(streamOf)
    .sort((a, b) => a.rect.left - b.rect.left || a.rect.top - b.rect.top);
  if (((granted.devices as number) & KEYBOARD_AND_POINTER) !== KEYBOARD_AND_POINTER || streams.length === 0)
    throw inputBlocked(
      'the consent does not take in the pointer, the keyboard and a monitor. Allow remote interaction too',
    );
  return { connection: bus.handle, path, streams };
}
