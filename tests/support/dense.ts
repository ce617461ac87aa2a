// The definitions, with n × n matrices and a literal refit for each cluster. Shares no code with the product.
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';

export const indices = (count) => Array.from({ length: count }, (_, index) => index);

export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** f(A) for a symmetric positive semidefinite A, with f(0) = 0. */
export function spectral(a, f) {
  const symmetric = Matrix.add(a, a.transpose()).div(2);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, {
    assumeSymmetric: true,
  });
  const values = realEigenvalues.map((value) => (value > 1e-8 ? f(value) : 0));
  return eigenvectorMatrix.clone().mulRowVector(values).mmul(eigenvectorMatrix.transpose());
}

export const pinv = (a) => spectral(a, (value) => 1 / value);

/** (X'X)⁺X' */
export const leastNorm = (x) => pinv(x.transpose().mmul(x)).mmul(x.transpose());

/** The annihilator of the columns, each given as an array. */
export function annihilator(columns, rows) {
  if (columns.length === 0) return Matrix.eye(rows);
  const x = new Matrix(columns).transpose();
  return Matrix.eye(rows).sub(x.mmul(leastNorm(x)));
}

const levelsOf = (values) => [...new Set(values)].sort((a, b) => a - b);

/** The columns that `id`, `id[a, b]` or `id[[a]]` stands for. */
export function effectColumns(data, effect) {
  const [name, ...slopes] = effect.match(/\w+/g);
  const factors = [
    ...(effect.includes('[[') ? [] : [data.y.map(() => 1)]),
    ...slopes.map((slope) => data[slope]),
  ];
  return factors.flatMap((values) =>
    levelsOf(data[name]).map((level) => data[name].map((value, i) => (value === level ? values[i] : 0))),
  );
}

/** The rank of the effects' dummies, as the trace of the projection on them. */
export function denseRank(data, effects) {
  const dummies = effects.flatMap((effect) => effectColumns(data, effect));
  return Math.round(data.y.length - annihilator(dummies, data.y.length).trace());
}

export function denseModel(data, { regressors, effects = [], cluster, weights }) {
  const n = data.y.length;
  const all = indices(n);
  const roots = all.map((i) => Math.sqrt(weights ? data[weights][i] : 1));
  const weighted = (values) => all.map((i) => values[i] * roots[i]);
  const ids = cluster ? data[cluster] : all;
  const groups = levelsOf(ids).map((id) => all.filter((i) => ids[i] === id));
  const isNested = (effect) => {
    const levels = data[effect.split('[')[0]];
    return all.every((i) => all.every((j) => levels[i] !== levels[j] || ids[i] === ids[j]));
  };
  const hasIntercept = effects.every((effect) => effect.includes('[['));
  const dummiesOf = (names) => names.flatMap((effect) => effectColumns(data, effect).map(weighted));
  const within = annihilator(dummiesOf(effects.filter(isNested)), n);
  const d = dummiesOf(effects.filter((name) => !isNested(name))).map((column) =>
    within.mmul(Matrix.columnVector(column)).to1DArray(),
  );
  const raw = [...(hasIntercept ? [roots] : []), ...regressors.map((name) => weighted(data[name]))];
  const x = within.mmul(new Matrix(raw).transpose());
  const rawY = Matrix.columnVector(weighted(data.y));
  const y = within.mmul(rawY);
  const md = annihilator(d, n);
  const tilde = md.mmul(x);
  const q = pinv(tilde.transpose().mmul(tilde));
  const full = q.mmul(tilde.transpose());
  const beta = full.mmul(y);
  const m = Matrix.sub(md, tilde.mmul(full)).mmul(within);
  const terms = indices(x.columns);

  /** The k × n matrix that takes y to the refit's coefficients. */
  function refitWithout(rows) {
    const others = all.filter((i) => !rows.includes(i));
    // The intercept is not in the norm, so it is removed first, like the effects, and found afterwards.
    const free = hasIntercept ? [x.getColumn(0), ...d] : d;
    const slopes = x.selection(others, terms.slice(hasIntercept ? 1 : 0));
    const onOthers = free.map((column) => others.map((i) => column[i]));
    const weightsOnOthers = leastNorm(annihilator(onOthers, others.length).mmul(slopes));
    if (hasIntercept) {
      const left = Matrix.eye(others.length).sub(slopes.mmul(weightsOnOthers));
      weightsOnOthers.addRow(0, leastNorm(new Matrix(onOthers).transpose()).mmul(left).getRow(0));
    }
    const map = Matrix.zeros(x.columns, n);
    others.forEach((row, at) => map.setColumn(row, weightsOnOthers.getColumn(at)));
    return map;
  }
  const deletedResidual = (rows, map) =>
    pinv(md.selection(rows, rows)).mmul(md.mmul(Matrix.sub(y, x.mmul(map.mmul(y)))).selection(rows, [0]));
  return {
    n,
    groups,
    roots,
    terms,
    tilde,
    q,
    full,
    beta,
    y,
    rawY,
    m,
    md,
    residuals: m.mmul(y),
    refitWithout,
    deletedResidual,
  };
}

/** Estimates, standard errors, degrees of freedom and scales of the jackknife, and the CCV. */
export function denseJackknife(model) {
  const { groups, terms, full, y, q, beta } = model;
  const maps = groups.map(model.refitWithout);
  const coefficients = terms.map((j) => {
    const w = new Matrix(maps.map((map) => Matrix.sub(map, full).getRow(j)));
    const l = w.mmul(w.transpose());
    return {
      estimate: beta.get(j, 0),
      se: w.mmul(y).norm(),
      df: l.trace() ** 2 / l.norm() ** 2,
      scale: Math.sqrt(l.trace() / q.get(j, j)),
    };
  });
  return {
    coefficients,
    ccv: total(groups.map((rows, g) => model.deletedResidual(rows, maps[g]).norm() ** 2)),
  };
}

/** For each cluster, the matrix W_g' with a row for each tested term, whose product with y is its part of the variance. */
export function denseWeights(model, kind, tested) {
  const { groups, full, m, n } = model;
  const all = indices(n);
  return groups.map((own) =>
    kind === 'jackknife'
      ? Matrix.sub(model.refitWithout(own), full).selection(tested, all)
      : full
          .selection(tested, own)
          .mmul(spectral(m.selection(own, own), (value) => value ** -0.5))
          .mmul(m.selection(own, all)),
  );
}

const sumOf = (matrices) => matrices.reduce((a, b) => Matrix.add(a, b));

export const waldOf = (estimates, variance) =>
  estimates.transpose().mmul(inverse(variance)).mmul(estimates).get(0, 0);

/** Hotelling's approximation, from every pair of clusters. */
export function denseHotelling(model, kind, tested) {
  const weights = denseWeights(model, kind, tested);
  const q = tested.length;
  const omega = sumOf(weights.map((w) => w.mmul(w.transpose())));
  const root = spectral(omega, (value) => value ** -0.5);
  const scaled = weights.map((w) => root.mmul(w));
  const blocks = scaled.flatMap((g) => scaled.map((h) => g.mmul(h.transpose())));
  const eta = (q * (q + 1)) / total(blocks.map((l) => l.mmul(l).trace() + l.trace() ** 2));
  const scale = kind === 'cr2' ? 1 : q / inverse(omega).mmul(model.q.selection(tested, tested)).trace();
  const variance = sumOf(weights.map((w) => w.mmul(model.y)).map((score) => score.mmul(score.transpose())));
  const wald = waldOf(model.beta.selection(tested, [0]), variance);
  return { statistic: (scale * wald * (eta - q + 1)) / (eta * q), df: eta - q + 1 };
}
