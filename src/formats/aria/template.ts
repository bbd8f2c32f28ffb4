// Reads a template for `toMatchAriaSnapshot`, in Playwright's YAML form.
import { isMap, isScalar, isSeq, LineCounter, parseDocument, type Node, type Scalar } from 'yaml';
import { messageOf, MousewrightError } from '../../errors.js';
import { ROLES } from '../../roles.js';
import { nearestNames, show } from '../../validate.js';
import type { AriaAttributes } from './node.js';

const MODES = ['contain', 'equal', 'deep-equal'] as const;
const FLAGS = ['true', 'false'];
const ATTRIBUTE_VALUES = new Map<string, readonly string[]>([
  ...['checked', 'pressed'].map((name) => [name, [...FLAGS, 'mixed']] as const),
  ...['disabled', 'expanded', 'active', 'selected'].map((name) => [name, FLAGS] as const),
]);
const KEY =
  /^([^\s"/[]+)\s*(?:("(?:[^"\\]|\\.)*")|\/((?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+)\/)?\s*((?:\[[^\]]*\]\s*)*)$/s;

export interface Children {
  readonly children: readonly Template[];
  readonly mode?: (typeof MODES)[number];
}

/** For the role `text`, `name` is the text as it is written, and `pattern` is set if that stands between slashes. */
export interface Template extends Children {
  readonly role: string;
  readonly name?: string;
  readonly pattern?: RegExp;
  readonly attributes?: AriaAttributes;
}

/** Thrown with the node at fault, whose line the caller looks up. */
class Fault extends Error {
  constructor(
    readonly node: unknown,
    message: string,
  ) {
    super(message);
  }
}

function readPattern(node: Scalar, source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new Fault(node, messageOf(error));
  }
}

/** A text between slashes that is no valid pattern, such as a path, stands for itself. */
function readText(node: Scalar): Template {
  const name = String(node.value);
  try {
    const [, source] = /^\/(.+)\/$/s.exec(name) ?? [];
    return { role: 'text', name, pattern: source ? new RegExp(source) : undefined, children: [] };
  } catch {
    return { role: 'text', name, children: [] };
  }
}

function readName(quoted: string): string {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    return quoted.slice(1, -1).replace(/\\(.)/gs, '$1');
  }
}

/** A ref is passed over, so that an agent's snapshot can serve as a template. */
function readAttributes(node: Scalar, brackets: string): AriaAttributes {
  const attributes: Record<string, boolean | string | number> = {};
  for (const [, inside] of brackets.matchAll(/\[([^\]]*)\]/g)) {
    const [name = '', value = 'true', surplus] = inside!.split('=').map((part) => part.trim());
    const values = ATTRIBUTE_VALUES.get(name);
    if (name === 'ref') continue;
    if (!values && name !== 'level')
      throw new Fault(
        node,
        `There is no attribute ${show(name)}. Use ${[...ATTRIBUTE_VALUES.keys()].join(', ')} or level`,
      );
    if (surplus !== undefined || !(values ? values.includes(value) : /^\d+$/.test(value)))
      throw new Fault(node, `The value of ${name} has to be ${values?.join(' or ') ?? 'a whole number'}`);
    attributes[name] = !values ? Number(value) : value === 'mixed' ? value : value === 'true';
  }
  return attributes;
}

function readKey(node: Scalar): Omit<Template, 'children'> {
  const [, role, quoted, source, brackets = ''] = KEY.exec(String(node.value).trim()) ?? [];
  if (!role) throw new Fault(node, 'Write a role, then a name in double quotes or between slashes, then [attributes]');
  if (!(ROLES as readonly string[]).includes(role))
    throw new Fault(
      node,
      `There is no role ${show(role)}. Did you mean ${nearestNames(role, ROLES, 1)[0]}, or "text: …"?`,
    );
  const [name, pattern] = [quoted && readName(quoted), source === undefined ? undefined : readPattern(node, source)];
  return { role, name: name || undefined, pattern, attributes: readAttributes(node, brackets) };
}

function readEntry(key: Scalar, value: unknown): Template {
  if (key.value === 'text') {
    if (isScalar(value)) return readText(value);
    throw new Fault(key, 'A text cannot have children');
  }
  if (isSeq(value)) return { ...readKey(key), ...readChildren(value) };
  if (!isScalar(value)) throw new Fault(key, 'A colon has to be followed by a text, or by lines that start with "- "');
  const isBare = value.value === '' && value.type === 'PLAIN';
  return { ...readKey(key), children: isBare ? [] : [readText(value)] };
}

function readChildren(list: unknown): Children {
  if (!isSeq(list)) throw new Fault(list, 'Each element needs a line that starts with "- "');
  const children: Template[] = [];
  let mode: Children['mode'];
  for (const item of list.items) {
    if (isScalar(item)) children.push({ ...readKey(item), children: [] });
    else if (!isMap(item)) throw new Fault(item, 'An element has to start with its role');
    for (const { key, value } of isMap(item) ? item.items : []) {
      if (!isScalar(key)) throw new Fault(item, 'An element has to start with its role');
      if (key.value === '/children') {
        mode = MODES.find((each) => isScalar(value) && value.value === each);
        if (!mode) throw new Fault(key, `/children has to be ${MODES.join(' or ')}`);
      } else if (String(key.value).startsWith('/'))
        throw new Fault(key, `${show(key.value)} cannot be read from a window. The only property is /children`);
      else children.push(readEntry(key, value));
    }
  }
  return { children, mode };
}

/** Lines count from the template's first, even if that is empty. */
export function readTemplate(text: string): Children {
  const lineCounter = new LineCounter();
  const fail = (offset: number, why: string): never => {
    const { line } = lineCounter.linePos(offset);
    const source = show(text.split('\n')[line - 1]?.trim() ?? '');
    throw new MousewrightError('INVALID_ARGUMENT', `The template is wrong in line ${line}, ${source}. ${why}.`);
  };
  const { contents, errors } = parseDocument(text, { lineCounter, schema: 'failsafe', prettyErrors: false });
  if (errors[0]) fail(errors[0].pos[0], errors[0].message);
  // An empty template would match any window.
  if (!contents) fail(0, 'It names no element');
  try {
    const template = readChildren(contents);
    return template.children.length > 0 || template.mode?.endsWith('equal') ? template : fail(0, 'It names no element');
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return fail((error.node as Node | null)?.range?.[0] ?? 0, error.message);
  }
}
