import { sameSize, sizeOf } from '../../../geometry.js';
import type { AtspiElements } from '../../atspi/elements.js';
import { isNative, type Tree, type View } from '../tree.js';

export type Dialog = View & { readonly modal: boolean };

/**
 * The dialogs of a native window, front first. sway's tree tells of no parent, so they are taken to be those later,
 * floating windows of its program that accessibility calls dialogs.
 */
export function dialogsOf(tree: Tree, elements: AtspiElements, { pid, id }: View): Dialog[] {
  const later = tree.scene.views.filter(
    (view) => view.pid === pid && view.id > id && view.floating && view.state === 'shown' && isNative(view.hwnd),
  );
  const told = later.length > 0 && pid !== null ? elements.dialogsOf(pid) : [];
  return later.flatMap((view) => {
    const dialog = told.find(
      ({ name, sizes }) => name === view.title && sizes.some((size) => sameSize(size, sizeOf(view.client))),
    );
    return dialog ? { ...view, modal: dialog.modal } : [];
  });
}
