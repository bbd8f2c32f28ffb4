// The modules that GNOME Shell gives an extension. They are made at run time, and have no declarations.
declare module 'gi://*';
declare module 'resource:///*';

/** An object of GNOME's libraries, or of the shell. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type GObject = any;
