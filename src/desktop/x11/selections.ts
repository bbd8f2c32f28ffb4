import { X, type Connection } from './wire/index.js';

const OWNER_CHANGES = 0x1;

/** Gives a count that grows each time that a program takes the selection. Without XFixes, only a new owner shows. */
export function countOwners(x: Connection, name: string): () => number {
  const selection = x.atom(name);
  if (x.extension('XFIXES') === null) return () => x.call(X.GetSelectionOwner, [selection])!.readUInt32LE(8);
  const notify = x.call(X.QueryExtension, ['XFIXES'.length], Buffer.from('XFIXES'))![10];
  let count = 0;
  x.listeners.add((type, event) => {
    if (type === notify && event.readUInt32LE(12) === selection && event.readUInt32LE(8) !== 0) count++;
  });
  x.call(X.FixesQueryVersion, [1, 0]);
  x.tell(X.FixesSelectSelectionInput, [x.hiddenWindow, selection, OWNER_CHANGES]);
  x.flush();
  return () => (x.readEvents(), count);
}
