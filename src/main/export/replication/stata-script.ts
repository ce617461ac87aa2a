import type { WorkingRegression } from '@compute/methods/framework/scripts';
import type { ScriptFit, ScriptModel, ScriptTerm } from '@compute/publish/replication/plan';
import { commentText, productOf, saversAmong } from './script-text';

const HEAD = `* Estimates and standard errors of each model. Run it in this folder: do analysis.do
* Models with fixed effects or two cluster variables need reghdfe, which needs require and a recent ftools:
*     ssc install require, replace
*     ssc install ftools, replace
*     ssc install reghdfe, replace
* This script was written by Clusterwise and has not been run in Stata. analysis.R is the tested one.
* Intervals are at Stata's own level, and of collinear terms Stata may omit others than Clusterwise does.
version 14
set more off

* The delete-cluster jackknife by literal refits. With cr3 = 1, the variance is multiplied by (G - 1)/G.
capture program drop cluster_jackknife
program define cluster_jackknife
    args command rest cr3
    quietly \`command' \`rest'
    quietly keep if e(sample)
    tempname b d V se
    matrix \`b' = e(b)
    local rank = e(rank)
    matrix \`V' = J(colsof(\`b'), colsof(\`b'), 0)
    * The clusters are numbered, since a list of many would not fit in a macro.
    tempvar number
    quietly egen long \`number' = group(cw_cluster)
    summarize \`number', meanonly
    local G = r(max)
    forvalues g = 1/\`G' {
        capture \`command' if \`number' != \`g' \`rest'
        if _rc | e(rank) < \`rank' {
            display "Not reproduced by this script: the jackknife, since a refit does not identify every coefficient."
            matrix list \`b', title(Estimates)
            exit
        }
        matrix \`d' = e(b) - \`b'
        matrix \`V' = \`V' + \`d'' * \`d'
    }
    if \`cr3' matrix \`V' = \`V' * (\`G' - 1) / \`G'
    matrix \`se' = \`b'
    forvalues j = 1/\`=colsof(\`b')' {
        matrix \`se'[1, \`j'] = sqrt(\`V'[\`j', \`j'])
    }
    matrix \`se' = (\`b' \\ \`se')'
    matrix colnames \`se' = estimate se
    matrix list \`se', title(Jackknife)
end
`;

type StataCommand = NonNullable<ScriptFit['scripts']['stata']>;

const notDone = (what: string): string =>
  `display "Not reproduced by this script: ${what}. See analysis.json."`;

const mayDiffer = (why: string): string => `display "May differ from Clusterwise: ${why}."`;

/** A term that is not a plain variable is generated first. */
function nameTerms(terms: ScriptTerm[], prefix: string, lines: string[]): string {
  const names = terms
    .filter(({ parts }) => parts.length > 0)
    .map((term, index) => {
      const product = productOf(term);
      if (/^\w+$/.test(product)) return product;
      const name = `cw_${prefix}${index + 1}`;
      lines.push(`generate double ${name} = ${product}  // ${commentText(term.term)}`);
      return name;
    });
  return names.join(' ');
}

/** The option that gives the model's standard errors, or null where Stata's command has none that is the same. */
function varianceOption({ se, cluster, effects, weights, endogenous }: ScriptFit): string | null {
  if (se === 'iid') return '';
  if (se === 'hc1') return 'vce(robust)';
  if (se === 'cr1') return `vce(cluster ${cluster.join(' ')})`;
  const plain = effects.length === 0 && endogenous.length === 0 && !weights;
  return (se === 'hc2' || se === 'hc3') && plain ? `vce(${se})` : null;
}

const degreeOf = ({ parts }: ScriptTerm): number =>
  parts.reduce((total, part) => total + ('power' in part ? part.power : 0), 0);

/** Where Stata's command estimates the same thing by rules of its own. */
function cautions({
  regressors,
  endogenous,
  instruments,
  effects,
  slopes,
  cluster,
  se,
}: ScriptFit): string[] {
  const slopeTerms = slopes.flatMap((own) => own?.terms ?? []);
  const reasons = [
    [...regressors, ...endogenous, ...instruments, ...slopeTerms].some((term) => degreeOf(term) > 1) &&
      'powers and products are not centred here. If a variable is far from zero, as a year is, Stata may omit them, which changes every estimate',
    effects.length > 1 &&
      ['iid', 'hc1', 'cr1'].includes(se) &&
      'reghdfe may count redundant fixed effects in K, where Clusterwise takes their rank',
    slopeTerms.length > 0 &&
      'reghdfe has its own count of absorbed slopes in K, and may keep levels with no more rows than parameters',
    cluster.length > 1 &&
      se === 'cr1' &&
      'reghdfe has its own repair of a two-way variance with negative eigenvalues',
  ];
  return reasons.flatMap((reason) => (reason ? mayDiffer(reason) : []));
}

/** What analysis.R does beyond estimates and standard errors. */
function inferenceLeftOut({ combinations, tests, bands, scripts }: ScriptFit): string[] {
  const parts = [
    combinations.length > 0 && 'combinations',
    tests.length > 0 && 'joint tests',
    bands.length > 0 && 'simultaneous bands',
    ...(scripts.stata?.leftOut ?? []),
  ].filter(Boolean);
  return parts.length > 0 ? [notDone(parts.join(', '))] : [];
}

/** The lines that make the model's terms and effects, its command, and what follows that, given one more option. */
function commandOf(fit: ScriptFit, stata: StataCommand) {
  const { outcome, effects, cluster, weights } = fit;
  const absorbs = effects.length > 0 || cluster.length > 1;
  const hasIntercept = effects.length > 0 || fit.regressors.some(({ parts }) => parts.length === 0);
  const lines: string[] = [];
  const absorbed = effects.map((names, index) => {
    lines.push(`egen long cw_effect${index + 1} = group(${names.join(' ')})`);
    const own = fit.slopes[index];
    const slopes =
      own && `${own.constant ? '##' : '#'}c.(${nameTerms(own.terms, `slope${index + 1}_`, lines)})`;
    return `cw_effect${index + 1}${slopes ?? ''}`;
  });
  const terms = [nameTerms(fit.regressors, 'x', lines)];
  if (fit.endogenous.length > 0)
    terms.push(`(${nameTerms(fit.endogenous, 'd', lines)} = ${nameTerms(fit.instruments, 'z', lines)})`);
  const command = `${stata.command} ${outcome} ${terms.join(' ')}`.trim();
  const options = [
    absorbs && (effects.length > 0 ? `absorb(${absorbed.join(' ')})` : 'noabsorb'),
    ...(stata.options ?? []),
    !hasIntercept && 'noconstant',
  ];
  const rest = (option = ''): string =>
    `${weights ? `[aweight = ${weights}]` : ''}, ${[...options, option].filter(Boolean).join(' ')}`.replace(
      /, $/,
      '',
    );
  return { lines, command, rest, terms: terms.join(' '), absorbed, hasIntercept };
}

/** The models read a working copy of data in which the script has replaced saved variables. */
const copyOf = (data: string): string => `"\`cw_${data}'"`;

function savingLines({ name, data, fit }: ScriptModel & { fit: ScriptFit }): string[] {
  const { outcome, needs, condition, weights, effects, saves, scripts } = fit;
  const sources = { residual: 'cw_residual', fitted: `${outcome} - cw_residual` };
  const replacements = saves.map(({ variable, kind, computable }) =>
    scripts.stata && !scripts.stata.working && computable && (kind === 'residual' || kind === 'fitted')
      ? `replace ${variable} = ${sources[kind]}`
      : `display "Taken from ${data}.dta, and not computed again: ${variable}"`,
  );
  const head = `* ${commentText(`Variables saved by ${name}`)}`;
  if (!scripts.stata || !replacements.some((line) => line.startsWith('replace')))
    return [head, ...replacements];
  const { lines, command, rest } = commandOf(fit, scripts.stata);
  const conditions = [
    ...(condition ? [`${condition} != 0 & !missing(${condition})`] : []),
    ...(weights ? [`${weights} != 0`] : []),
  ];
  const absorbs = effects.length > 0 || fit.cluster.length > 1;
  return [
    head,
    `use ${copyOf(data)}, clear`,
    `generate byte cw_used = ${conditions.join(' & ') || '1'}`,
    ...needs.map((needed) => `replace cw_used = 0 if missing(${needed})`),
    ...lines,
    `quietly ${command} if cw_used ${rest(absorbs ? 'residuals(cw_residual)' : '')}`,
    ...(absorbs ? [] : ['predict double cw_residual if e(sample), residuals']),
    ...replacements,
    'drop cw_*',
    `save ${copyOf(data)}, replace`,
  ];
}

/** The command that maximises the likelihood. */
function likelihoodCommand(fit: ScriptFit, working: WorkingRegression): string {
  const { terms, absorbed, hasIntercept } = commandOf(fit, working);
  const dummies = working.absorbs ? [] : absorbed.map((effect) => `i.${effect}`);
  const weights = fit.weights && `[pweight = ${fit.weights}]`;
  const options = [
    working.absorbs && `absorb(${absorbed.join(' ')})`,
    ...working.options,
    !hasIntercept && 'noconstant',
  ];
  return [[working.command, fit.outcome, terms, ...dummies, weights], options]
    .map((words) => words.filter(Boolean).join(' '))
    .filter(Boolean)
    .join(', ');
}

/** The likelihood, and then the standard errors of its working regression. */
function workingLines(fit: ScriptFit, stata: StataCommand, working: WorkingRegression): string[] {
  const command = likelihoodCommand(fit, working);
  const lines = [
    ...(working.absorbs ? [`* This needs: ssc install ${working.command}, replace`] : []),
    ...(working.rows
      ? [
          'display "Taken from the data file: which rows are separated, and so dropped."',
          `keep if ${working.rows}`,
        ]
      : []),
  ];
  if (fit.se === 'iid' && working.hasClassical) return [...lines, command];
  if (fit.se === 'iid')
    return [
      ...lines,
      `quietly ${command}`,
      'matrix list e(b), title(Estimates)',
      notDone(`iid standard errors, which ${working.command} lacks here or defines otherwise`),
    ];
  return [
    ...lines,
    `quietly ${command}`,
    'keep if e(sample)',
    ...working.lines,
    `display "Below is the working regression of ${working.command}, which has its estimates and the standard errors of Clusterwise."`,
    `display "Those of ${working.command} itself differ, as do the fit statistics below."`,
    ...errorLines({ ...fit, outcome: 'cw_outcome', weights: 'cw_weight' }, stata),
  ];
}

function fitLines(fit: ScriptFit, file: string): string[] {
  const { weights, condition } = fit;
  const { stata, stataAddOn } = fit.scripts;
  if (stataAddOn) return [notDone(`this model, for which the usual command is the add-on ${stataAddOn}`)];
  if (!stata) return [notDone('this model, which no built-in command or reghdfe estimates')];
  return [
    ...cautions(fit),
    ...inferenceLeftOut(fit),
    `use ${file}, clear`,
    ...(condition ? [`keep if ${condition} != 0 & !missing(${condition})`] : []),
    ...fit.needs.map((name) => `drop if missing(${name})`),
    ...(weights ? [`drop if ${weights} == 0`] : []),
    ...commandOf(fit, stata).lines,
    ...(stata.working ? workingLines(fit, stata, stata.working) : errorLines(fit, stata)),
  ];
}

/** The regression with the model's standard errors, once its variables are made. */
function errorLines(fit: ScriptFit, stata: StataCommand): string[] {
  const { cluster, se } = fit;
  const { command, rest } = commandOf(fit, stata);
  const refits = se === 'jackknife' || se === 'cr3';
  if (refits && cluster.length < 2) {
    const clusters =
      cluster.length > 0 ? `egen long cw_cluster = group(${cluster[0]})` : 'generate long cw_cluster = _n';
    return [
      clusters,
      `cluster_jackknife "${command}" "${rest()}" ${Number(se === 'cr3')}`,
      notDone('degrees of freedom, p-values and intervals'),
    ];
  }
  const option = varianceOption(fit);
  if (option !== null) return [`${command} ${rest(option)}`];
  return [
    `quietly ${command} ${rest()}`,
    'matrix list e(b), title(Estimates)',
    notDone(`${refits ? 'two-way ' : ''}${se} standard errors`),
  ];
}

function modelLines({ name, formula, fit, leftOut }: ScriptModel, index: number, file: string): string[] {
  const head = [`* ${commentText(`${name}: ${formula}`)}`, `display _newline "Model ${index + 1}"`];
  // The reason for having no fit may quote the user's text, which Stata would expand inside a string.
  const reason = leftOut
    ? [`* Not reproduced: ${commentText(leftOut)}`, notDone(fit ? leftOut : 'this model')]
    : [];
  return [...head, ...(fit ? fitLines(fit, file) : []), ...reason];
}

export function stataScript(models: ScriptModel[]): string {
  const savers = saversAmong(models);
  const copied = new Set(savers.map(({ data }) => data));
  const blocks = [
    ...[...copied].map((data) => [`tempfile cw_${data}`, `use "${data}.dta", clear`, `save ${copyOf(data)}`]),
    ...savers.map(savingLines),
    ...models.map((model, index) =>
      modelLines(model, index, copied.has(model.data) ? copyOf(model.data) : `"${model.data}.dta"`),
    ),
  ];
  return [HEAD, ...blocks.map((lines) => `${lines.join('\n')}\n`)].join('\n');
}
