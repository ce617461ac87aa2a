// Kernels for loops over many small, well-conditioned systems. Their matrices stay in a memory of their own, where the
// other kernels cannot overwrite them between one system and the next.
import { newKernels } from './index';

/** The most rows or columns of a matrix, and the doubles from each row to the next. */
export const [SMALL, STRIDE] = [64, 72];

/** Matrices are given by their addresses, in bytes. */
interface SmallKernels {
  memory: WebAssembly.Memory;
  /** out = A B, and out = A'B. */
  smallProduct(out: number, rows: number, cols: number, a: number, inner: number, b: number): void;
  smallCross(out: number, rows: number, cols: number, a: number, inner: number, b: number): void;
  /** Subtracts A'B from the upper triangle of `out`. */
  smallUpdate(out: number, size: number, a: number, inner: number, b: number): void;
  /** Turns the upper triangle of A into R with R'R = A, without pivoting. Returns 0 at a pivot below `least`. */
  smallFactor(a: number, size: number, least: number): number;
  /** B ← R'⁻¹B, and B ← R⁻¹B. */
  smallForward(factor: number, size: number, b: number, cols: number): void;
  smallBackward(factor: number, size: number, b: number, cols: number): void;
  /** out[i, l] = −scales[i] scales[l] source[places[i], places[l]], where `source` has unpadded rows of `width`. */
  smallPick(out: number, size: number, source: number, width: number, places: number, scales: number): void;
}

export interface SmallMemory {
  kernels: SmallKernels;
  doubles: Float64Array;
  integers: Int32Array;
}

const MATRICES = 14;

/** Where one of the memory's matrices starts, in doubles. */
export const smallMatrix = (index: number): number => index * SMALL * STRIDE;

let memory: SmallMemory | undefined;

/** One for each thread. It serves one loop at a time. */
export function smallMemory(): SmallMemory {
  if (memory) return memory;
  const kernels = newKernels() as unknown as SmallKernels;
  kernels.memory.grow(Math.ceil((8 * smallMatrix(MATRICES)) / 65536));
  const { buffer } = kernels.memory;
  return (memory = { kernels, doubles: new Float64Array(buffer), integers: new Int32Array(buffer) });
}
