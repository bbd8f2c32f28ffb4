import type { Desktop } from '../ports/index.js';

/** Has a part closed with its desktop. */
export type Keep = <T extends { close(): void }>(part: T) => T;

/** The parts that `assemble` keeps are closed with the desktop, the latest first, or at once if it fails. */
export async function withParts(assemble: (keep: Keep) => Promise<Omit<Desktop, 'close'>>): Promise<Desktop> {
  const opened: { close(): void }[] = [];
  const close = (): void => opened.splice(0).forEach((part) => part.close());
  try {
    return { ...(await assemble((part) => (opened.unshift(part), part))), close };
  } catch (error) {
    close();
    throw error;
  }
}
