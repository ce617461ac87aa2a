import { z } from 'zod';

const name = z.string().min(1);
const level = z.union([z.string(), z.number()]);
const percent = z.number().min(0).max(100);

/** One recorded change to the data. A step reads `variable`; `name` is the variable that it adds. */
export const stepSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('compute'),
    name: z.string(),
    expression: z.string(),
    label: z.string().optional(),
  }),
  z.strictObject({ kind: z.literal('rename'), variable: name, name }),
  z.strictObject({ kind: z.literal('delete'), variable: name }),
  z.strictObject({
    kind: z.literal('label'),
    variable: name,
    label: z.string().optional(),
    values: z.record(z.string(), z.string()).optional(),
  }),
  z.strictObject({
    kind: z.literal('type'),
    variable: name,
    type: z.enum(['number', 'text', 'date']),
    /** Values that cannot be converted become missing. Otherwise they stop the step. */
    force: z.boolean().optional(),
  }),
  z.strictObject({
    kind: z.literal('categories'),
    variable: name,
    order: z.array(level).optional(),
    reference: level.optional(),
  }),
  z.strictObject({
    kind: z.literal('recode'),
    variable: name,
    name,
    values: z.record(z.string(), level.nullable()),
    others: z.enum(['keep', 'missing']).optional(),
  }),
  z.strictObject({
    kind: z.literal('bin'),
    variable: name,
    name,
    breaks: z.array(z.number()).min(1).optional(),
    groups: z.int().min(2).max(500).optional(),
  }),
  z.strictObject({ kind: z.literal('winsorise'), variable: name, name, lower: percent, upper: percent }),
  z.strictObject({
    kind: z.literal('merge'),
    /** An attached table; in an analysis file, a path. */
    table: name,
    by: z.array(name).min(1),
    /** The keys' names in the table, where they differ. */
    tableBy: z.array(name).optional(),
    keep: z.enum(['all', 'matched']).optional(),
    /** Ends the name of each added variable whose own name is taken. */
    suffix: z.string().optional(),
  }),
  z.strictObject({ kind: z.literal('reshape'), stubs: z.array(name).min(1), name }),
]);
export type Step = z.infer<typeof stepSchema>;
export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

/** Where a document keeps its steps: the leading computed variables, then everything from the first other step on. */
interface Preparation {
  variables: Omit<StepOf<'compute'>, 'kind'>[];
  steps?: Step[];
}

/** Every step, in the order in which they run. */
export const stepsOf = ({ variables, steps = [] }: Preparation): Step[] => [
  ...variables.map((variable) => ({ kind: 'compute' as const, ...variable })),
  ...steps,
];

export function setSteps(document: Preparation, steps: Step[]): void {
  document.variables = [];
  for (const step of steps) {
    if (step.kind !== 'compute') break;
    document.variables.push({ name: step.name, expression: step.expression, label: step.label });
  }
  const rest = steps.slice(document.variables.length);
  document.steps = rest.length ? rest : undefined;
}

/** Whether no variable of this name is left after the step. */
export const endsName = (step: Step, variable: string): boolean =>
  (step.kind === 'rename' || step.kind === 'delete') && step.variable === variable;

/** The place of the step that gave a present variable its name; −1 if none did. */
export function originOf(steps: Step[], variable: string): number {
  const index = steps.findLastIndex((step) => 'name' in step && step.name === variable);
  return steps.slice(index + 1).some((step) => endsName(step, variable)) ? -1 : index;
}
