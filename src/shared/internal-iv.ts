import { z } from 'zod';
import type { Estimate } from './result';

export const FRAMEWORKS = ['outcome', 'design', 'doubly-robust'] as const;
export type Framework = (typeof FRAMEWORKS)[number];

export const INTERNAL_IV_SE_KINDS = ['jackknife', 'cr0'] as const;
export type InternalIvSeKind = (typeof INTERNAL_IV_SE_KINDS)[number];

/** Says which pairs (s, t) of a cluster are unrestricted: the treatment of s may be correlated with the error of t. */
export const exclusionRuleSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('time'), time: z.string(), horizon: z.number().min(0).optional() }),
  /** Either `lat`, `lon` and `km`, or `x`, `y` and `radius`. */
  z.strictObject({
    kind: z.literal('distance'),
    lat: z.string().optional(),
    lon: z.string().optional(),
    km: z.number().min(0).optional(),
    x: z.string().optional(),
    y: z.string().optional(),
    radius: z.number().min(0).optional(),
  }),
  z.strictObject({
    kind: z.literal('network'),
    edges: z.string(),
    id: z.string(),
    from: z.string(),
    to: z.string(),
    steps: z.number().int().min(0).optional(),
  }),
  /** Each row of `edges` is one ordered pair: `from` is s and `to` is t. */
  z.strictObject({
    kind: z.literal('pairs'),
    edges: z.string(),
    id: z.string(),
    from: z.string(),
    to: z.string(),
  }),
  z.strictObject({ kind: z.literal('none') }),
  z.strictObject({ kind: z.literal('all') }),
]);
export type ExclusionRule = z.infer<typeof exclusionRuleSchema>;

/** Several rules combine by union. */
export const exclusionSchema = z.union([exclusionRuleSchema, z.array(exclusionRuleSchema)]);

export const rulesOf = (exclusion?: z.infer<typeof exclusionSchema>): ExclusionRule[] =>
  [exclusion ?? []].flat();

/** One interval, two rays, or the whole line. Null is infinite. */
export type ConfidenceSet = [number | null, number | null][];

/** The Anderson–Rubin statistic at b is (slope × d)² / (v₀ + v₁ d + v₂ d²), with d = b − estimate. */
export interface AndersonRubin {
  estimate: number;
  slope: number;
  variance: [number, number, number];
  /** The χ²₁ quantile at the model's level. */
  critical: number;
}

export function andersonRubinAt({ estimate, slope, variance }: AndersonRubin, value: number): number {
  const gap = value - estimate;
  return (slope * gap) ** 2 / (variance[0] + variance[1] * gap + variance[2] * gap * gap);
}

export interface InternalIvResult {
  framework: Framework;
  /** The formula terms besides the treatment and the intercept. */
  controls: string[];
  /** tr A */
  effectiveN: number;
  /** tr M */
  leastSquaresN: number;
  /** Unrestricted ordered pairs, in all and per row. */
  pairs: number;
  meanNeighbours: number;
  /** Under the model's own variance. */
  confidenceSet: ConfidenceSet;
  /** Null where the restrictions leave no identifying variation. */
  andersonRubin: AndersonRubin | null;
  /** The tests of the model's `nullValues`. */
  valueTests: { value: number; statistic: number | null; p: number | null }[];
  byVariance: Record<InternalIvSeKind, { se: number | null; p: number | null; confidenceSet: ConfidenceSet }>;
  /** The treatment's least-squares estimate on the same rows, with the same kind of standard error. */
  leastSquares: Estimate;
}
