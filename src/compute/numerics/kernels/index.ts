/** The functions of `assembly/`, whose pointers and strides are in bytes. */
interface Kernels {
  memory: WebAssembly.Memory;
  countLineFeeds(start: number, end: number): number;
  scanCells(
    start: number,
    end: number,
    rows: number,
    width: number,
    separator: number,
    mark: number,
    asWords: number,
    powers: number,
    numbers: number,
    others: number,
  ): number;
  choleskyStep(
    lower: number,
    stride: number,
    open: number,
    count: number,
    column: number,
    left: number,
    pivot: number,
    step: number,
    root: number,
  ): void;
  sweepLanes(starts: number, groups: number, unknowns: number, weights: number, x: number, out: number): void;
  dotLanes(a: number, b: number, count: number, out: number): void;
  reduceLanes(
    residual: number,
    image: number,
    scales: number,
    count: number,
    steps: number,
    out: number,
  ): void;
  advanceLanes(
    solution: number,
    direction: number,
    residual: number,
    scales: number,
    count: number,
    steps: number,
    carries: number,
  ): void;
  dotRows(
    a: number,
    aRows: number,
    b: number,
    bRows: number,
    bytes: number,
    stride: number,
    out: number,
    upper: boolean,
  ): void;
  combineRows(
    w: number,
    outRows: number,
    inner: number,
    a: number,
    bytes: number,
    stride: number,
    out: number,
    lower: boolean,
  ): void;
}

const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;
let installed: Kernels | undefined;
let heap = new Float64Array(0);

/** Each thread calls this once, before any estimation. */
export function installKernels(module: WebAssembly.Module): void {
  compiled = module;
  installed = newKernels() as unknown as Kernels;
  heap = new Float64Array(installed.memory.buffer);
}

/** An instance with a memory of its own. */
export function newKernels(): WebAssembly.Exports {
  if (!compiled) throw new Error('the kernels are not installed on this thread');
  return new WebAssembly.Instance(compiled).exports;
}

export function kernels(): Kernels {
  if (!installed) throw new Error('the kernels are not installed on this thread');
  return installed;
}

/** The kernels' scratch memory, with room for `length` doubles. Valid until the next call. */
export function scratch(length: number): Float64Array {
  if (heap.length < length) {
    const { memory } = kernels();
    memory.grow(Math.ceil((8 * (length - heap.length)) / PAGE_BYTES));
    heap = new Float64Array(memory.buffer);
  }
  return heap;
}
