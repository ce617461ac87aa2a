// Simulated careers, and the variance components by their definitions. Shares no code with the product.
import { createRandom } from '@compute/numerics/random';
import { Matrix } from 'ml-matrix';
import { indices, leastNorm, total } from './dense';
import { filterRows } from './panel';

/** Workers of one to `years` rows, who move with this chance in each year. `effects` is what they earn without noise. */
export function simulatedCareers(seed, { workers = 60, firms = 12, years = 5, moving = 0.25 } = {}) {
  const random = createRandom(seed);
  const premiums = indices(firms).map(() => 0.3 * random.normal());
  const data = { worker: [], firm: [], year: [], x: [], size: [], ability: [], premium: [], y: [] };
  for (const worker of indices(workers)) {
    let firm = random.integer(firms);
    const ability = 0.5 * random.normal() + 0.5 * premiums[firm];
    for (const year of indices(1 + random.integer(years))) {
      if (random.uniform() < moving) firm = random.integer(firms);
      const x = random.normal() + ability;
      const y = 3 + ability + premiums[firm] + 0.2 * x + 0.3 * random.normal();
      const row = { worker, firm, year, x, size: firm % 4, ability, premium: premiums[firm], y };
      for (const [name, value] of Object.entries(row)) data[name].push(value);
    }
  }
  return data;
}

const distinct = (values) => [...new Set(values)];

/** The sets of firms that the workers connect, when one of them is left out. */
function firmSets(data, without?) {
  let sets = distinct(data.firm).map((firm) => [firm]);
  for (const worker of distinct(data.worker).filter((each) => each !== without)) {
    const isMet = (set) => data.firm.some((firm, i) => data.worker[i] === worker && set.includes(firm));
    sets = [...sets.filter((set) => !isMet(set)), sets.filter(isMet).flat()];
  }
  return sets;
}

/** The leave-one-out connected set, by leaving out every worker in turn. */
export function prunedCareers(all) {
  if (all.y.length === 0) return all;
  const rowsIn = (set) => all.firm.filter((firm) => set.includes(firm)).length;
  const [largest] = firmSets(all).sort(
    (a, b) => b.length - a.length || rowsIn(b) - rowsIn(a) || Math.min(...a) - Math.min(...b),
  );
  const data = filterRows(all, (i) => largest.includes(all.firm[i]));
  const bridging = distinct(data.worker).filter((worker) => firmSets(data, worker).length > 1);
  if (bridging.length > 0) return prunedCareers(filterRows(data, (i) => !bridging.includes(data.worker[i])));
  return filterRows(
    data,
    (i) => data.worker.indexOf(data.worker[i]) !== data.worker.lastIndexOf(data.worker[i]),
  );
}

export function covarianceOf(a, b) {
  const [meanA, meanB] = [total(a) / a.length, total(b) / b.length];
  return total(a.map((value, i) => (value - meanA) * (b[i] - meanB))) / (a.length - 1);
}

export const componentsOf = (worker, firm) => [
  covarianceOf(firm, firm),
  covarianceOf(worker, firm),
  covarianceOf(worker, worker),
];

/** On pruned data, with n × n matrices. */
export function denseComponents(data, { controls = [], leaveOut = 'match', regressOn = [] }) {
  const rows = indices(data.y.length);
  const dummies = (name) =>
    distinct(data[name]).map((level) => data[name].map((value) => Number(value === level)));
  const [workers, firms] = [dummies('worker'), dummies('firm')];
  const all = new Matrix([...controls.map((name) => data[name]), ...workers, ...firms]).transpose();
  const slopes = leastNorm(all).mmul(Matrix.columnVector(data.y)).to1DArray();
  const y = rows.map((i) => data.y[i] - total(controls.map((name, j) => slopes[j] * data[name][i])));
  const mean = total(y) / y.length;
  const solver = leastNorm(new Matrix([...workers, ...firms]).transpose());
  const partOf = (columns, from) =>
    new Matrix(columns).transpose().mmul(solver.subMatrix(from, from + columns.length - 1, 0, y.length - 1));
  const [toWorker, toFirm] = [partOf(workers, 0), partOf(firms, workers.length)];
  const [worker, firm] = [toWorker, toFirm].map((map) => map.mmul(Matrix.columnVector(y)).to1DArray());
  const matches = [...Map.groupBy(rows, (i) => `${data.worker[i]} ${data.firm[i]}`).values()];
  const noise = matches.map((own) => {
    const leverage = toWorker.get(own[0], own[0]) + toFirm.get(own[0], own[0]);
    const [deviations, residuals] = [own.map((i) => y[i] - mean), own.map((i) => y[i] - worker[i] - firm[i])];
    const stays = own.length === data.worker.filter((each) => each === data.worker[own[0]]).length;
    return stays || leaveOut === 'row'
      ? total(deviations.map((value, at) => value * residuals[at])) / (1 - leverage)
      : (total(deviations) * total(residuals)) / (1 - own.length * leverage);
  });
  const weights = matches.map(([i]) => componentsOf(toWorker.getColumn(i), toFirm.getColumn(i)));
  const plugIn = componentsOf(worker, firm);
  const covariates = new Matrix([rows.map(() => 1), ...regressOn.map((name) => data[name])]).transpose();
  const contrasts = leastNorm(covariates).mmul(toFirm).to2DArray().slice(1);
  return {
    plugIn,
    corrected: plugIn.map((value, c) => value - total(noise.map((s, m) => s * weights[m][c]))),
    coefficients: contrasts.map((contrast) => ({
      estimate: total(contrast.map((weight, i) => weight * y[i])),
      se: Math.sqrt(total(matches.map(([i], m) => contrast[i] ** 2 * noise[m]))),
    })),
  };
}
