// Poisson, logit and probit: how each turns an index η into a mean μ, and what a row adds to the likelihood.
import erfc from '@stdlib/math-base-special-erfc';
import gammaln from '@stdlib/math-base-special-gammaln';
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import type { FamilyName } from '../names';

/** A row's negative log-likelihood, less what does not depend on η; the slope of the likelihood; minus its curvature. */
export interface RowTerms {
  loss: number;
  score: number;
  curvature: number;
}

export interface Family {
  name: FamilyName;
  binary: boolean;
  link(mean: number): number;
  mean(index: number): number;
  /** μ′ = dμ/dη, and μ″. */
  slope(index: number): number;
  bend(index: number): number;
  /** The expected curvature μ′² / Var(μ), where that is not the curvature itself. */
  information?(index: number): number;
  /** Writes into `terms`, since it is called for every row in every iteration. */
  assess(outcome: number, index: number, terms: RowTerms): void;
  deviance(outcome: number, index: number): number;
  /** The log-likelihood of a row that is fitted exactly. */
  saturated(outcome: number): number;
}

/** A row whose curvature has underflowed keeps this much, so that its working outcome exists. */
export const LEAST_WEIGHT = 1e-100;

const saturatedCount = (count: number): number => count * Math.log(count) - count - gammaln(count + 1);
const SMALL_COUNTS = Float64Array.from({ length: 256 }, (_, count) => count && saturatedCount(count));

const SMALL_LOGS = SMALL_COUNTS.map((_, count) => Math.log(count));
const isSmallCount = (outcome: number): boolean => (outcome & 255) === outcome;

const poisson: Family = {
  name: 'poisson',
  binary: false,
  link: Math.log,
  mean: Math.exp,
  slope: Math.exp,
  bend: Math.exp,
  assess(outcome, index, terms) {
    const mean = Math.exp(index);
    terms.loss = mean - outcome * index;
    terms.score = outcome - mean;
    terms.curvature = mean;
  },
  deviance(outcome, index) {
    if (outcome === 0) return 2 * Math.exp(index);
    // With r = log(μ / y), y log(y / μ) − (y − μ) is y (eʳ − 1 − r), which keeps its digits in a close fit.
    const ratio = index - (isSmallCount(outcome) ? SMALL_LOGS[outcome] : Math.log(outcome));
    return 2 * outcome * ((Math.abs(ratio) < 0.01 ? Math.expm1(ratio) : Math.exp(ratio) - 1) - ratio);
  },
  saturated: (outcome) => (isSmallCount(outcome) ? SMALL_COUNTS[outcome] : saturatedCount(outcome)),
};

const logistic = (index: number): number => 1 / (1 + Math.exp(-index));
const logisticDensity = (index: number): number => logistic(index) * logistic(-index);

const logit: Family = {
  name: 'logit',
  binary: true,
  link: (mean) => Math.log(mean / (1 - mean)),
  mean: logistic,
  slope: logisticDensity,
  bend: (index) => -logisticDensity(index) * Math.tanh(index / 2),
  assess(outcome, index, terms) {
    const sign = 2 * outcome - 1;
    const margin = sign * index;
    const odds = Math.exp(-Math.abs(margin));
    terms.loss = Math.log1p(odds) - Math.min(0, margin);
    terms.score = (sign * (margin > 0 ? odds : 1)) / (1 + odds);
    terms.curvature = odds / ((1 + odds) * (1 + odds));
  },
  deviance(outcome, index) {
    const margin = (2 * outcome - 1) * index;
    return 2 * (Math.log1p(Math.exp(-Math.abs(margin))) - Math.min(0, margin));
  },
  saturated: () => 0,
};

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
const normalDensity = (t: number): number => Math.exp(-0.5 * t * t) / ROOT_TWO_PI;
const normalShare = (t: number): number => 0.5 * erfc(-t / Math.SQRT2);

/** Below this Φ(t) is about to underflow, and φ(t) / Φ(t) comes from Laplace's continued fraction. */
const FAR_TAIL = -30;
const tailRatio = (t: number): number => -(t + 1 / (t + 2 / (t + 3 / (t + 4 / (t + 5 / t)))));
const inverseMills = (t: number): number => (t < FAR_TAIL ? tailRatio(t) : normalDensity(t) / normalShare(t));

/** −log Φ(t) */
const normalLoss = (t: number): number =>
  t < FAR_TAIL ? 0.5 * t * t + Math.log(ROOT_TWO_PI * tailRatio(t)) : -Math.log(normalShare(t));

const probit: Family = {
  name: 'probit',
  binary: true,
  link: (mean) => normalQuantile(mean, 0, 1),
  mean: normalShare,
  slope: normalDensity,
  bend: (index) => -index * normalDensity(index),
  information: (index) => inverseMills(index) * inverseMills(-index),
  assess(outcome, index, terms) {
    const sign = 2 * outcome - 1;
    const margin = sign * index;
    const ratio = inverseMills(margin);
    terms.loss = normalLoss(margin);
    terms.score = sign * ratio;
    terms.curvature = ratio * (ratio + margin);
  },
  deviance: (outcome, index) => 2 * normalLoss((2 * outcome - 1) * index),
  saturated: () => 0,
};

export const FAMILIES: Record<FamilyName, Family> = { poisson, logit, probit };

/** The way in which a row's index can run off to infinity while its fit improves; 0 if there is none. */
export const outwardOf = (binary: boolean, outcome: number): number => (outcome === 0 ? -1 : binary ? 1 : 0);
