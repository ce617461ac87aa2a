// Small matrices whose rows are all `STRIDE` bytes apart. Columns go six at a time, so up to five past the last are
// overwritten. ../small.ts describes each function.
const STRIDE: usize = 8 * 72;
/** Where a row of a factor keeps the reciprocal of its diagonal entry. */
const RECIPROCAL: usize = STRIDE - 8;

/** out = (out, or zero if `fresh`, − Σ_l w_l rows_l) × scale, over the bytes from `from` up to `to`. */
function subtractRows(
  out: usize,
  fresh: bool,
  w: usize,
  step: usize,
  count: usize,
  rows: usize,
  from: usize,
  to: usize,
  scale: f64,
): void {
  const factor = f64x2.splat(scale);
  for (let at = from; at < to; at += 48) {
    let s0 = fresh ? f64x2.splat(0) : v128.load(out + at);
    let s1 = fresh ? s0 : v128.load(out + at, 16);
    let s2 = fresh ? s0 : v128.load(out + at, 32);
    const end = w + count * step;
    for (let weight = w, row = rows + at; weight < end; weight += step, row += STRIDE) {
      const x = v128.load64_splat(weight);
      s0 = f64x2.sub(s0, f64x2.mul(x, v128.load(row)));
      s1 = f64x2.sub(s1, f64x2.mul(x, v128.load(row, 16)));
      s2 = f64x2.sub(s2, f64x2.mul(x, v128.load(row, 32)));
    }
    v128.store(out + at, f64x2.mul(s0, factor));
    v128.store(out + at, f64x2.mul(s1, factor), 16);
    v128.store(out + at, f64x2.mul(s2, factor), 32);
  }
}

export function smallProduct(out: usize, rows: usize, cols: usize, a: usize, inner: usize, b: usize): void {
  for (let i: usize = 0; i < rows; i++)
    subtractRows(out + i * STRIDE, true, a + i * STRIDE, 8, inner, b, 0, 8 * cols, -1);
}

export function smallCross(out: usize, rows: usize, cols: usize, a: usize, inner: usize, b: usize): void {
  for (let i: usize = 0; i < rows; i++)
    subtractRows(out + i * STRIDE, true, a + 8 * i, STRIDE, inner, b, 0, 8 * cols, -1);
}

export function smallUpdate(out: usize, size: usize, a: usize, inner: usize, b: usize): void {
  for (let i: usize = 0; i < size; i++)
    subtractRows(out + i * STRIDE, false, a + 8 * i, STRIDE, inner, b, 8 * (i & ~1), 8 * size, 1);
}

export function smallFactor(a: usize, size: usize, least: f64): bool {
  for (let i: usize = 0; i < size; i++) {
    const row = a + i * STRIDE;
    const from: usize = 8 * (i & ~1);
    subtractRows(row, false, a + 8 * i, STRIDE, i, a, from, 8 * size, 1);
    const pivot = load<f64>(row + 8 * i);
    if (!(pivot >= least)) return false;
    const reciprocal = 1 / Math.sqrt(pivot);
    store<f64>(row + RECIPROCAL, reciprocal);
    subtractRows(row, false, a, STRIDE, 0, a, from, 8 * size, reciprocal);
  }
  return true;
}

export function smallForward(factor: usize, size: usize, b: usize, cols: usize): void {
  for (let i: usize = 0; i < size; i++) {
    const scale = load<f64>(factor + i * STRIDE + RECIPROCAL);
    subtractRows(b + i * STRIDE, false, factor + 8 * i, STRIDE, i, b, 0, 8 * cols, scale);
  }
}

export function smallBackward(factor: usize, size: usize, b: usize, cols: usize): void {
  for (let next = size; next > 0; next--) {
    const row = factor + (next - 1) * STRIDE;
    const out = b + (next - 1) * STRIDE;
    subtractRows(
      out,
      false,
      row + 8 * next,
      8,
      size - next,
      out + STRIDE,
      0,
      8 * cols,
      load<f64>(row + RECIPROCAL),
    );
  }
}

export function smallPick(
  out: usize,
  size: usize,
  source: usize,
  width: usize,
  places: usize,
  scales: usize,
): void {
  for (let i: usize = 0; i < size; i++) {
    const from = source + <usize>load<i32>(places + 4 * i) * 8 * width;
    const scale = -load<f64>(scales + 8 * i);
    for (let l: usize = 0; l < size; l++) {
      const entry = load<f64>(from + 8 * <usize>load<i32>(places + 4 * l));
      store<f64>(out + i * STRIDE + 8 * l, scale * load<f64>(scales + 8 * l) * entry);
    }
  }
}
