import { attempt, byId } from './dom.js';

export type Commands = Record<'save' | 'undo' | 'redo' | 'remove' | 'cancel' | 'rename', () => unknown>;

const SHORTCUTS: Record<string, keyof Commands | undefined> = {
  'Ctrl+s': 'save',
  'Ctrl+z': 'undo',
  'Ctrl+y': 'redo',
  'Ctrl+Shift+z': 'redo',
  delete: 'remove',
  escape: 'cancel',
  f2: 'rename',
};

/** Caps Lock changes a letter's case, and a layout such as the Russian one has no Latin letters. */
function shortcutOf({ key = '', code, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = /^[ -~]+$/.test(key) ? key : code?.replace('Key', '');
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${shiftKey ? 'Shift+' : ''}${name?.toLowerCase()}`;
}

export function attachKeys(commands: Commands): void {
  addEventListener('keydown', (event) => {
    const [name, { target }] = [SHORTCUTS[shortcutOf(event)], event];
    const isForText =
      target === byId('filter') ? name !== 'save' : target instanceof HTMLInputElement && name === 'remove';
    if (!name || isForText) return;
    event.preventDefault();
    attempt('message', commands[name]);
  });
}
