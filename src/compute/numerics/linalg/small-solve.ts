// Cholesky's method in place, without pivoting or allocation, for loops over many small and well-conditioned systems.
// `data` holds rows `stride` apart: first the matrix, of which only the lower triangle is read, then right-hand sides.

/** Turns rows `first` up to `end` into L⁻¹ times them, two at a time, which halves the reads of L. */
export function forwardRows(
  data: Float64Array,
  stride: number,
  size: number,
  first: number,
  end: number,
): void {
  for (let row = first; row < end; row += 2) {
    const a = row * stride;
    const b = row + 1 < end ? a + stride : a;
    for (let j = 0, at = 0; j < size; j++, at += stride) {
      let x = data[a + j];
      let y = data[b + j];
      for (let l = 0; l < j; l++) {
        const entry = data[at + l];
        x -= entry * data[a + l];
        y -= entry * data[b + l];
      }
      data[a + j] = x * data[at + j];
      data[b + j] = y * data[at + j];
    }
  }
}

/** The same with L'⁻¹. */
export function backwardRows(
  data: Float64Array,
  stride: number,
  size: number,
  first: number,
  end: number,
): void {
  for (let row = first; row < end; row += 2) {
    const a = row * stride;
    const b = row + 1 < end ? a + stride : a;
    for (let j = size - 1; j >= 0; j--) {
      let x = data[a + j];
      let y = data[b + j];
      for (let l = j + 1, at = l * stride + j; l < size; l++, at += stride) {
        const entry = data[at];
        x -= entry * data[a + l];
        y -= entry * data[b + l];
      }
      data[a + j] = x * data[j * stride + j];
      data[b + j] = y * data[j * stride + j];
    }
  }
}

/** Leaves L, with the reciprocals of its diagonal. Returns false at a pivot below `least`. */
export function factorInPlace(data: Float64Array, stride: number, size: number, least: number): boolean {
  for (let row = 0; row < size; row += 2) {
    const end = Math.min(size, row + 2);
    forwardRows(data, stride, row, row, end);
    for (let i = row; i < end; i++) {
      const at = i * stride;
      if (i > row) {
        let entry = data[at + row];
        for (let l = 0; l < row; l++) entry -= data[at + l] * data[at - stride + l];
        data[at + row] = entry * data[at - stride + row];
      }
      let pivot = data[at + i];
      for (let l = 0; l < i; l++) pivot -= data[at + l] * data[at + l];
      if (!(pivot >= least)) return false;
      data[at + i] = 1 / Math.sqrt(pivot);
    }
  }
  return true;
}
