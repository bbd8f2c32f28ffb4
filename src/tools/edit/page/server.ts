import type { EditorCalls } from './protocol.js';

/** Rejects with the server's own words. */
export async function call<Name extends keyof EditorCalls>(
  name: Name,
  request: Parameters<EditorCalls[Name]>[0],
): Promise<ReturnType<EditorCalls[Name]>> {
  const response = await fetch(name, { method: 'POST', body: JSON.stringify(request) }).catch(() => {
    throw new Error('The editor has ended. Start it again.');
  });
  const answer: unknown = await response.json();
  if (!response.ok) throw new Error((answer as { message: string }).message);
  return answer as ReturnType<EditorCalls[Name]>;
}
