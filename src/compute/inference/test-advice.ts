// What a result says about a joint test: why it was refused, or why to doubt it, and what would do better.
import type { Fix, Problem } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import type { JointTest } from '@shared/result';
import { countInWords } from '@shared/wording';
import { impliedSize, type Concentration } from './concentration';
import { lacksClusters } from './joint-test';

export interface Advice {
  warnings: readonly Problem[];
  notes: readonly Problem[];
}

export const NO_ADVICE: Advice = { warnings: [], notes: [] };

export const mergeAdvice = (all: Advice[]) => ({
  warnings: all.flatMap(({ warnings }) => warnings),
  notes: all.flatMap(({ notes }) => notes),
});

/** The better ways to make a test that are open to this model. */
export interface Remedies {
  jackknife: boolean;
  bootstrap: Fix | null;
}

export const USE_JACKKNIFE: Fix = {
  kind: 'change-model',
  label: 'Use the jackknife',
  changes: { se: 'jackknife' },
};

export function bootstrapFix({ tests = [] }: ModelSpec, name: string): Fix {
  const changed = tests.map((test) => (test.name === name ? { ...test, bootstrap: true } : test));
  return { kind: 'change-model', label: 'Bootstrap this test', changes: { tests: changed } };
}

/**
 * Thresholds on how often a 5% test is implied to reject a true null. From the first there is a warning if the
 * effective number of clusters is small, and from the second there always is.
 */
const NOTICEABLE = 0.055;
const EXCESSIVE = 0.08;
/** Below this many degrees of freedom, Hotelling's test loses much power. */
const LOW_DF = 20;

const withFix = (problem: Problem, fix: Fix | null): Problem => (fix ? { ...problem, fix } : problem);

function refusal(subject: string, test: Omit<JointTest, 'name'>, { bootstrap }: Remedies): Problem {
  if (!lacksClusters(test)) {
    return {
      code: 'singular-test',
      message: `${subject} cannot be made: the variance of its restrictions is singular or not positive. That happens with about as many restrictions as clusters, or with restrictions that repeat each other. Test fewer terms.`,
    };
  }
  const message = `${subject} cannot be made, because too few clusters inform its ${countInWords(test.df[0], 'restriction')}. Test fewer terms${bootstrap ? ', or use the wild bootstrap' : ''}.`;
  return withFix({ code: 'too-few-clusters-for-test', message }, bootstrap);
}

function overRejection(subject: string, q: number, found: Concentration, remedies: Remedies): Problem {
  const { effective, count, units } = found;
  const fix = remedies.jackknife ? USE_JACKKNIFE : remedies.bootstrap;
  const remedy = remedies.jackknife
    ? 'The jackknife’s test allows for that.'
    : `${fix ? 'The wild bootstrap allows for that' : 'Do not rely on a small p-value'}.`;
  const message = `${subject} is likely to reject too often, because its ${countInWords(q, 'restriction')} ${q === 1 ? 'rests' : 'rest'} in effect on about ${Math.max(1, Math.round(effective)).toLocaleString('en-US')} of the ${count.toLocaleString('en-US')} ${units}. ${remedy}`;
  return withFix({ code: 'oversized-test', message }, fix);
}

/** `subject` opens a sentence. `concentration` is given only for a test that does not allow for few clusters. */
export function adviseOnTest(
  subject: string,
  test: Omit<JointTest, 'name'>,
  concentration: Concentration | null,
  remedies: Remedies,
): Advice {
  const [q, df] = [test.df[0], test.df[1] ?? Infinity];
  if (test.p === null) return { warnings: [refusal(subject, test, remedies)], notes: [] };
  if (concentration) {
    const { effective, count, units } = concentration;
    const size = impliedSize(q, df, effective);
    const isFew = units !== 'rows' && 2 * effective < count - 1;
    const doubtful = size > (isFew ? NOTICEABLE : EXCESSIVE);
    return { warnings: doubtful ? [overRejection(subject, q, concentration, remedies)] : [], notes: [] };
  }
  if (test.method !== 'hotelling' || q === 1 || df >= LOW_DF || !remedies.bootstrap) return NO_ADVICE;
  const message = `${subject} is cautious, because few clusters inform it, and may miss a real effect. The wild bootstrap has more power.`;
  return { warnings: [], notes: [{ code: 'cautious-test', message, fix: remedies.bootstrap }] };
}
