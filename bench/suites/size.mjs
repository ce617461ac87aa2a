// How often each default test rejects a true null at 5% on hard designs, beside the conventional method.
// DRAWS sets the number of samples, and ONLY picks the designs whose names match a pattern.
import { CASES } from '../size/cases.mjs';
import { randomOf } from '../support/data.mjs';
import { estimate } from '../support/jobs.mjs';

const DRAWS = Number(process.env.DRAWS ?? 2000);
const LIMIT = 0.08;

/** The warnings that tell the user not to trust a test. */
const DOUBTS = new Set([
  'oversized-test',
  'concentrated-estimate',
  'weak-instruments',
  'weak-identification',
  'large-cluster',
  'few-untreated',
  'grouping-bias',
  'remaining-bias',
  'selection-ignored',
]);

async function drawOutcomes({ draw, tests, conventional }, random) {
  const { dataset, spec, truth } = draw(random);
  const own = await estimate(dataset, spec, 1);
  const usual =
    Object.keys(conventional).length > 0 ? await estimate(dataset, { ...spec, ...conventional }, 1) : own;
  const warned = own.warnings.some(({ code }) => DOUBTS.has(code));
  return tests.map(({ read }) => ({ rejected: read(own, truth), usual: read(usual, truth), warned }));
}

const shareOf = (outcomes, holds) => outcomes.filter(holds).length / outcomes.length;
const percent = (share) => (100 * share).toFixed(1);

/** The table's cells, and whether the test is above the limit by more than twice the Monte Carlo error. An `unclaimed` null is one that the test is not meant for. */
function summarise(outcomes, { optional, unclaimed }) {
  const unwarned = outcomes.filter(({ warned }) => !warned);
  const silent = shareOf(unwarned, ({ rejected }) => rejected);
  const isJudged = unwarned.length >= 50;
  return {
    cells: [
      percent(shareOf(outcomes, ({ rejected }) => rejected)),
      percent(shareOf(outcomes, ({ rejected }) => rejected === null)),
      percent(shareOf(outcomes, ({ warned }) => warned)),
      isJudged ? percent(silent) : '',
      optional ? '' : percent(shareOf(outcomes, ({ usual }) => usual)),
    ],
    exceeds:
      !unclaimed && isJudged && silent > LIMIT + 2 * Math.sqrt((LIMIT * (1 - LIMIT)) / unwarned.length),
  };
}

console.log('| Design | Test | Rejects | Refused | Warned | Rejects if unwarned | Conventional |');
console.log('| --- | --- | --: | --: | --: | --: | --: |');
const exceeding = [];
for (const [index, each] of CASES.entries()) {
  if (!new RegExp(process.env.ONLY ?? '').test(each.design)) continue;
  const random = randomOf(1000 + index);
  const draws = [];
  while (draws.length < DRAWS * (each.share ?? 1)) draws.push(await drawOutcomes(each, random));
  each.tests.forEach((test, j) => {
    const { cells, exceeds } = summarise(
      draws.map((outcomes) => outcomes[j]),
      test,
    );
    console.log(`| ${[j === 0 ? each.design : '', test.name, ...cells].join(' | ')} |`);
    if (exceeds) exceeding.push(`${each.design}: ${test.name}`);
  });
}
console.log(`\nAbove ${100 * LIMIT}% without a warning: ${exceeding.join('; ') || 'none'}.`);
if (exceeding.length > 0) process.exitCode = 1;
