/** ARIA's names. `generic` is everything else, labels included. */
export const ROLES = [
  'button',
  'cell',
  'checkbox',
  'combobox',
  'generic',
  'heading',
  'link',
  'menuitem',
  'option',
  'radio',
  'slider',
  'spinbutton',
  'tab',
  'textbox',
] as const;

export type Role = (typeof ROLES)[number];
