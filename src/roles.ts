/** The roles that a map of version 2 can hold. */
export const BASIC_ROLES = [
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

/** ARIA's names. `generic` matches labels, containers and everything else that has none of the basic roles. */
export const ROLES = [
  'alert',
  'button',
  'cell',
  'checkbox',
  'columnheader',
  'combobox',
  'dialog',
  'generic',
  'group',
  'heading',
  'img',
  'link',
  'list',
  'listitem',
  'menu',
  'menubar',
  'menuitem',
  'option',
  'progressbar',
  'radio',
  'row',
  'slider',
  'spinbutton',
  'status',
  'switch',
  'tab',
  'table',
  'tablist',
  'tabpanel',
  'textbox',
  'toolbar',
  'tree',
  'treeitem',
] as const;

export type Role = (typeof ROLES)[number];

/** An element with one of these roles takes a press for itself, whatever it lies in. */
export const CONTROL_ROLES: readonly Role[] = [
  'button',
  'checkbox',
  'combobox',
  'link',
  'menuitem',
  'radio',
  'slider',
  'spinbutton',
  'switch',
  'tab',
  'textbox',
];

/** An element with one of these roles can hold text that is typed. */
export const FIELD_ROLES: readonly Role[] = ['combobox', 'spinbutton', 'textbox'];

/** An element with one of these roles is made of smaller controls, which all belong to it. */
export const COMPOSITE_ROLES: readonly Role[] = ['combobox', 'slider', 'spinbutton'];

/** An element with one of these roles and no name of its own goes by the text in it. */
export const NAMED_BY_CONTENT: readonly Role[] = ['cell', 'listitem', 'option', 'row', 'tab', 'treeitem'];
