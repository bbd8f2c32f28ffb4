// One try of `toMatchAriaSnapshot`. What cannot be read satisfies neither the assertion nor its negation.
import { ROW_ROLES } from '../engine/resolve/unreadable.js';
import { isRefusal, MousewrightError } from '../errors.js';
import { diffAgainstTemplate } from '../formats/aria/diff.js';
import { Matcher } from '../formats/aria/match.js';
import { readTemplate, type Children } from '../formats/aria/template.js';
import { writeSnapshot } from '../formats/aria/write.js';
import { readAriaTreeOnce, type AriaTree } from '../host/locator/aria-snapshot.js';
import type { Subject } from '../host/locator/search.js';
import type { Role } from '../roles.js';
import { checkString } from '../validate.js';
import type { Probe } from './probes.js';

const isStrict = ({ mode = 'contain', children }: Children): boolean => mode !== 'contain' || children.some(isStrict);
const namesRows = ({ children }: Children): boolean =>
  children.some((each) => ROW_ROLES.includes(each.role as Role) || namesRows(each));

/** Why the snapshot may lack something that the template speaks of. */
function whyPartial({ gap, unreadDialogs, elements }: AriaTree, template: Children): MousewrightError | null {
  if (gap) return new MousewrightError('INPUT_BLOCKED', gap);
  if (unreadDialogs.length > 0)
    return new MousewrightError('NOT_FOUND', `The dialog ${JSON.stringify(unreadDialogs[0])} tells no elements.`);
  return (namesRows(template) || isStrict(template)) && elements.some(({ traits }) => traits?.hidesRows)
    ? new MousewrightError('UNSUPPORTED', 'A list here tells no rows, so the snapshot cannot tell what it lacks.')
    : null;
}

export function ofAriaSnapshot(subject: Subject, text: unknown): Probe {
  const template = readTemplate(checkString('template', text));
  return async (waiting, negated) => {
    const tree = await readAriaTreeOnce(subject, waiting);
    if (isRefusal(tree)) return tree;
    const [surely, maybe] = [false, true].map((unknown) => new Matcher(unknown).matches(tree.nodes, template));
    const holds = negated ? maybe! : surely!;
    const claimsAbsence = negated ? !holds : holds && isStrict(template);
    const partial = claimsAbsence && whyPartial(tree, template);
    if (partial && partial.code === 'UNSUPPORTED') throw partial;
    if (partial) return partial;
    const actual = writeSnapshot(tree.nodes);
    const doubt = surely === maybe ? '' : 'The template speaks of something that the program does not tell.\n';
    const told = negated ? `It shows:\n${actual}` : `It differs:\n${diffAgainstTemplate(tree.nodes, text as string)}`;
    return { holds, actual, description: doubt + told };
  };
}
