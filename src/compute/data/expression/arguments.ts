import type { Call, Expression } from './syntax';
import { syntaxError } from './tokens';

/**
 * Matches arguments to parameters as R does: by name first, then by position.
 * Gives one entry for each parameter, then any surplus if the function is `variadic`.
 */
export function matchArguments(
  { args }: Call,
  parameters: string[],
  signature: string,
  variadic = false,
): (Expression | undefined)[] {
  const matched: (Expression | undefined)[] = parameters.map(() => undefined);
  for (const { name, value } of args) {
    if (name === undefined) continue;
    const slot = parameters.indexOf(name);
    if (slot < 0) {
      throw syntaxError(`${signature} has no argument "${name}". To compare, write ==.`, value.position);
    }
    if (matched[slot]) throw syntaxError(`"${name}" is given twice. Remove one.`, value.position);
    matched[slot] = value;
  }
  for (const { name, value } of args) {
    if (name !== undefined) continue;
    const slot = matched.indexOf(undefined);
    if (slot < 0 && !variadic) throw syntaxError(`Too many arguments. Write ${signature}.`, value.position);
    matched[slot < 0 ? matched.length : slot] = value;
  }
  return matched;
}
