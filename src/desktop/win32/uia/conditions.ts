// The condition with which a provider leaves out what a search cannot want.
import { release, type ComObject, type Method } from './automation.js';
import { PROPERTY } from './constants.js';

/**
 * The control view without the elements of these control types, other than windows. The children of such an element move up
 * to its parent. The caller releases the condition.
 */
export function createConditionWithout(automation: ComObject, types: readonly number[]): ComObject {
  if (types.length === 0) return automation.getObject('get_ControlViewCondition')!;
  const parts: ComObject[] = [];
  function create(method: Method, ...args: unknown[]): ComObject {
    parts.push(automation.getObject(method, ...args)!);
    return parts.at(-1)!;
  }
  const equals = (property: number, value: number): ComObject =>
    create('CreatePropertyCondition', property, { variant: value });
  try {
    const hasType = types
      .map((type) => equals(PROPERTY.ControlType, type))
      .reduce((a, b) => create('CreateOrCondition', a, b));
    const isUnwanted = create('CreateAndCondition', hasType, equals(PROPERTY.NativeWindowHandle, 0));
    const wanted = [create('get_ControlViewCondition'), create('CreateNotCondition', isUnwanted)];
    return automation.getObject('CreateAndCondition', ...wanted)!;
  } finally {
    parts.forEach(release);
  }
}
