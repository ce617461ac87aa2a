// The weights and standard errors that a Stata command asks for, or has by default.
import { largeSample, unmeasured } from './differences';
import { abbreviates, type StataOptions } from './stata-syntax';
import { fullName, itemsOf } from './stata-varlist';
import type { Translation } from './types';

const VARIABLE = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** Returns whether they are sampling weights, which imply robust standard errors. */
export function readWeights(weight: string | undefined, names: string[], into: Translation): boolean {
  if (weight === undefined) return false;
  const [, kind, value] = /^(\w+)\s*=\s*(.*?)\s*$/.exec(weight) ?? [];
  if (!VARIABLE.test(value))
    into.omissions.push(`The weights [${weight}]: compute them as a variable, and choose it.`);
  else into.keys.weights = fullName(value, names);
  if (into.keys.weights && /^[fi]/.test(kind)) {
    into.omissions.push(
      `The meaning of [${weight}]: Stata counts each row that many times, and here the weights are analytic. The coefficients are the same, but the count of rows and the standard errors are not.`,
    );
  }
  return kind.startsWith('p');
}

interface Request {
  kind: 'iid' | 'hc1' | 'hc2' | 'hc3' | 'cluster' | 'other';
  /** The cluster variables as typed, or the whole of another request. */
  text: string;
}

function requestOf(options: StataOptions, isSampled: boolean): Request {
  const [vce = '', cluster, isRobust] = [options.take('VCE'), options.take('CLuster'), options.has('Robust')];
  const [, type = '', text = ''] = /^(\w*)\s*(.*)$/.exec(vce) ?? [];
  if (abbreviates(type, 'CLuster')) return { kind: 'cluster', text };
  const leverage = (['hc2', 'hc3'] as const).find((kind) => options.has(kind.toUpperCase()) || vce === kind);
  const isPlain =
    vce === '' || ['OLS', 'OIM', 'UNadjusted', 'CONVENTIONAL'].some((word) => abbreviates(vce, word));
  if (!isPlain && !leverage && !abbreviates(vce, 'Robust')) return { kind: 'other', text: vce };
  if (cluster !== undefined) return { kind: 'cluster', text: cluster };
  return { kind: leverage ?? (isRobust || isSampled || !isPlain ? 'hc1' : 'iid'), text: '' };
}

function readClusters(text: string, names: string[], into: Translation): void {
  const items = itemsOf(text);
  if (
    items.length === 0 ||
    items.length > 2 ||
    !items.every((item) => VARIABLE.test(item) || names.includes(item))
  ) {
    into.omissions.push(
      `The clusters "${text}": choose one or two variables. The standard errors are not clustered.`,
    );
    return;
  }
  into.keys.se = 'cr1';
  into.keys.cluster = items.map((item) => fullName(item, names));
  if (items.length === 2 && !into.program.endsWith('hdfe'))
    into.differences.push(
      unmeasured(
        'With two cluster variables we use one small-sample factor, from the smaller count of clusters. Stata’s may differ.',
      ),
    );
}

/** `unit` is the panel's, by which `xtreg` clusters its robust standard errors. */
export function readErrors(
  options: StataOptions,
  given: { isSampled: boolean; names: string[]; unit?: string },
  into: Translation,
): void {
  const { kind, text } = requestOf(options, given.isSampled);
  if (kind === 'other') into.omissions.push(`vce(${text}): the model has our default standard errors.`);
  else if (kind === 'cluster') readClusters(text, given.names, into);
  else if (given.unit === undefined || kind === 'iid') into.keys.se = kind;
  else {
    Object.assign(into.keys, {
      se: kind === 'hc1' ? 'cr1' : kind === 'hc2' ? 'cr2' : 'jackknife',
      cluster: [given.unit],
    });
    into.notes.push(`xtreg’s robust standard errors are clustered by the panel’s unit, ${given.unit}.`);
    if (kind !== 'hc1')
      into.differences.push(
        unmeasured(`Stata’s small-sample rules for ${kind} with clusters may differ from ours.`),
      );
  }
}

/** Instrumental variables without `small`. Only the clustered standard errors have a kind without the correction. */
export function dropCorrection(into: Translation): void {
  if (into.keys.se === 'cr1') into.keys.se = 'cr0';
  if (into.keys.se) into.differences.push(largeSample(into.program));
}
