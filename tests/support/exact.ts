// Least squares in exact integer arithmetic, on the very doubles that are given.

const BITS = 200;

/** The double times 2^BITS. `BigInt` throws if that is not a whole number. */
const scaled = (value: number) => BigInt(value * 2 ** BITS);

const quotient = (top: bigint, bottom: bigint) => Number((top << 600n) / bottom) / 2 ** 600;

/** Bareiss's elimination, whose divisions are exact. No leading minor may be zero. */
function determinant(matrix: bigint[][]) {
  const a = matrix.map((row) => [...row]);
  let previous = 1n;
  for (let k = 0; k < a.length; previous = a[k][k], k++) {
    for (let i = k + 1; i < a.length; i++) {
      for (let j = k + 1; j < a.length; j++) a[i][j] = (a[i][j] * a[k][k] - a[i][k] * a[k][j]) / previous;
    }
  }
  return previous;
}

const products = (left: bigint[][], right = left) =>
  left.map((a) => right.map((b) => a.reduce((sum, value, row) => sum + value * b[row], 0n)));

/** Each column's coefficient and classical standard error, by Cramer's rule. Only the last step rounds. */
export function exactLeastSquares(outcome: number[], columns: number[][]) {
  const [y, ...x] = [outcome, ...columns].map((values) => values.map(scaled));
  const whole = determinant(products(x));
  // The residual sum of squares is this over `whole`.
  const bordered = determinant(products([...x, y]));
  const df = BigInt(y.length - x.length);
  return x.map((column, j) => {
    const others = x.toSpliced(j, 1);
    return {
      estimate: quotient(determinant(products([...others, column], [...others, y])), whole),
      se: Math.sqrt(quotient(bordered * determinant(products(others)), whole * whole * df)),
    };
  });
}
