import type { Hwnd } from '../../../contract.js';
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
      ({ hasTitle, sizes }) => hasTitle(view.title) && sizes.some((size) => sameSize(size, sizeOf(view.client))),
    );
    return dialog ? { ...view, modal: dialog.modal } : [];
  });
}

/** sway can wipe an X dialog's mark of modality as the dialog appears, so accessibility is asked about these popups too. */
export function findModal(tree: Tree, elements: AtspiElements, popups: readonly Hwnd[]): Hwnd | undefined {
  return popups.find((hwnd) => {
    const { pid = null, title = '' } = tree.view(hwnd) ?? {};
    return pid !== null && elements.dialogsOf(pid).some(({ hasTitle, saysModal }) => saysModal && hasTitle(title));
  });
}
