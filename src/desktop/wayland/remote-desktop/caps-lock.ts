// The compositor applies Caps Lock to the keys that it is sent, so a letter has to be sent in its other case.
import type { Injector } from '../../linux/blind.js';
import type { RawEvent } from '../../ports/index.js';
import { VK } from '../../virtual-keys.js';

function otherCase(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const other = character === character.toUpperCase() ? character.toLowerCase() : character.toUpperCase();
  return [...other].length === 1 ? other.codePointAt(0)! : codePoint;
}

/** `reported` is the compositor's word on the lock, or null if it has given none. Then this host's own presses count. */
export function despiteCapsLock(injector: Injector, reported: () => boolean | null = () => null): Injector {
  let toggled = false;
  /** What was sent for each character that is down. */
  const sentAs = new Map<number, number>();
  const toSend = (codePoint: number): number => ((reported() ?? toggled) ? otherCase(codePoint) : codePoint);

  function inject(event: RawEvent): boolean {
    if (event.type === 'char') {
      if (event.down) sentAs.set(event.codePoint, toSend(event.codePoint));
      return injector.inject({ ...event, codePoint: sentAs.get(event.codePoint) ?? event.codePoint });
    }
    const sent = injector.inject(event);
    if (sent && event.type === 'key' && event.code === VK.CapsLock && event.down) toggled = !toggled;
    return sent;
  }

  return {
    ...injector,
    inject,
    cannotSend: (stroke) =>
      injector.cannotSend(stroke) ??
      (stroke.type === 'char' ? injector.cannotSend({ ...stroke, codePoint: toSend(stroke.codePoint) }) : null),
  };
}
