import { messageOf, warn } from '../errors.js';
import { checkChoice, checkFunction } from '../validate.js';
import type { HostEvents } from './types.js';

type Name = keyof HostEvents;
type AnyListener = (...args: never[]) => unknown;

/** A host's events. Unlike with an EventEmitter, a listener that throws harms neither the action nor the others. */
export class Events {
  private readonly listeners: Record<Name, Set<AnyListener>> = {
    action: new Set(),
    panic: new Set(),
    handlerError: new Set(),
  };

  change(how: 'add' | 'delete', name: Name, listener: AnyListener): void {
    checkFunction('listener', listener);
    this.listeners[checkChoice('name', name, Object.keys(this.listeners) as Name[])][how](listener);
  }

  emit<N extends Name>(name: N, ...args: Parameters<HostEvents[N]>): void {
    for (const listener of [...this.listeners[name]]) {
      void (async () => listener(...(args as never[])))().catch(name === 'handlerError' ? warn : this.report);
    }
  }

  readonly report = (error: unknown): void => {
    if (this.listeners.handlerError.size > 0) this.emit('handlerError', error);
    else warn(`A handler failed: ${messageOf(error)}`);
  };
}
