import { z } from 'zod';
import { UserError } from '@shared/errors';
import { nearest } from '@shared/suggest';

type Path = PropertyKey[];

interface JsonSchema {
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
}

/** The keys that an object at `path` may have, in any branch of a union. */
function knownKeys(schema: JsonSchema | boolean | undefined, path: Path): string[] {
  if (typeof schema !== 'object') return [];
  const branches = schema.anyOf ?? schema.oneOf;
  if (branches) return branches.flatMap((branch) => knownKeys(branch, path));
  if (path.length === 0) return Object.keys(schema.properties ?? {});
  const [step, ...rest] = path;
  if (typeof step === 'number') return knownKeys(schema.items, rest);
  return knownKeys(schema.properties?.[String(step)] ?? schema.additionalProperties, rest);
}

function suggest(word: string, choices: string[]): string {
  const near = nearest(word, choices);
  return near ? `Did you mean "${near}"?` : `Use one of: ${choices.join(', ')}.`;
}

function describe(issue: z.core.$ZodIssue, schema: z.ZodType): string {
  const place = z.core.toDotPath(issue.path) || 'the top level';
  if (issue.code === 'unrecognized_keys') {
    const known = knownKeys(z.toJSONSchema(schema, { unrepresentable: 'any' }) as JsonSchema, issue.path);
    return issue.keys.map((key) => `Unknown key "${key}" at ${place}. ${suggest(key, known)}`).join(' ');
  }
  if (issue.input === undefined) return `${place} is missing.`;
  if (issue.code === 'invalid_value') {
    const choices = issue.values.map(String);
    const word = typeof issue.input === 'string' ? issue.input : '';
    const advice = choices.length > 1 ? suggest(word, choices) : `Use ${choices[0]}.`;
    return `${place} cannot be ${JSON.stringify(issue.input)}. ${advice}`;
  }
  return `${place}: ${issue.message.replace(/^Invalid input: /, '')}.`;
}

/** A schema drops this key without a word, and a combination would then lose one of its weights. */
function hasPrototypeKey(value: unknown): boolean {
  const pending = [value];
  for (const item of pending) {
    if (typeof item !== 'object' || item === null) continue;
    if (Object.hasOwn(item, '__proto__')) return true;
    for (const inner of Object.values(item)) pending.push(inner);
  }
  return false;
}

const MAX_ISSUES = 3;

/** Parses `value`, or throws a `UserError` that begins with `lead` and says what is wrong and where. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  lead: string,
): z.infer<Schema> {
  if (hasPrototypeKey(value))
    throw new UserError('invalid', `${lead} The name "__proto__" cannot be used here. Rename it.`);
  const parsed = schema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  // A misspelt key also shows up as a missing one, and is the better thing to hear first.
  const rank = (issue: z.core.$ZodIssue) => (issue.code === 'unrecognized_keys' ? 0 : 1);
  const issues = parsed.error.issues.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_ISSUES);
  throw new UserError('invalid', `${lead} ${issues.map((issue) => describe(issue, schema)).join(' ')}`);
}
