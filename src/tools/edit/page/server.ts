import type { EditorCalls } from './protocol.js';

/** Sends `ended` whenever the server does not answer. */
export const server: EventTarget = new EventTarget();
export const ENDED = 'The editor has ended.';

/** Rejects with the server's own words. */
export async function call<Name extends keyof EditorCalls>(
  name: Name,
  request: Parameters<EditorCalls[Name]>[0],
): Promise<ReturnType<EditorCalls[Name]>> {
  const response = await fetch(name, { method: 'POST', body: JSON.stringify(request) }).catch(() => {
    server.dispatchEvent(new Event('ended'));
    throw new Error(ENDED);
  });
  const answer: unknown = await response.json();
  if (!response.ok) throw new Error((answer as { message: string }).message);
  return answer as ReturnType<EditorCalls[Name]>;
}
