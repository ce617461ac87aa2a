// The definitions, with n × n matrices and a literal refit for each cluster. Shares no code with the product.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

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

export function denseModel(data, { regressors, effects = [], cluster, weights }) {
  const n = data.y.length;
  const all = indices(n);
  const roots = all.map((i) => Math.sqrt(weights ? data[weights][i] : 1));
  const weighted = (values) => all.map((i) => values[i] * roots[i]);
  const ids = cluster ? data[cluster] : all;
  const groups = levelsOf(ids).map((id) => all.filter((i) => ids[i] === id));
  const isNested = (name) =>
    all.every((i) => all.every((j) => data[name][i] !== data[name][j] || ids[i] === ids[j]));
  const dummiesOf = (names) =>
    names.flatMap((name) =>
      levelsOf(data[name]).map((level) => weighted(data[name].map((value) => Number(value === level)))),
    );
  const within = annihilator(dummiesOf(effects.filter(isNested)), n);
  const d = dummiesOf(effects.filter((name) => !isNested(name))).map((column) =>
    within.mmul(Matrix.columnVector(column)).to1DArray(),
  );
  const raw = [...(effects.length > 0 ? [] : [roots]), ...regressors.map((name) => weighted(data[name]))];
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
    const without = annihilator(
      d.map((column) => others.map((i) => column[i])),
      others.length,
    );
    const weightsOnOthers = leastNorm(without.mmul(x.selection(others, terms)));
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
