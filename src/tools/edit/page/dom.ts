export type Tone = 'good' | 'bad' | 'warn' | 'faint';

export const byId = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;

export function say(id: string, text: string, tone: Tone = 'faint'): void {
  Object.assign(byId(id), { textContent: text, className: tone });
}

/** The message of a programming error means nothing to the user. */
export function explain(error: unknown): string {
  if (error instanceof Error && error.name === 'Error') return error.message;
  console.error(error);
  return "The editor could not do that. The browser's console has the details.";
}

/** Runs `work`, and shows its failure in the element `id`. */
export function attempt(id: string, work: () => unknown): void {
  (async () => work())().catch((error: unknown) => say(id, explain(error), 'bad'));
}

export function onClick(id: string, failureIn: string, work: () => unknown): void {
  byId(id).addEventListener('click', () => attempt(failureIn, work));
}

export const hex = (color: number): string => `#${color.toString(16).padStart(6, '0')}`;

export const delay = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Gives what to tell the user. */
export async function copyText(text: string): Promise<string> {
  try {
    await navigator.clipboard.writeText(text);
    return `Copied: ${text}`;
  } catch {
    return `The browser refused to copy this: ${text}`;
  }
}
