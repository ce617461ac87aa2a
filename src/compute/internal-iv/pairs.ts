/** Unrestricted pairs (s, t) as rows of the sample: the partners t of s are from starts[s] up to starts[s + 1], in rising order. */
export interface Pairs {
  starts: Int32Array;
  partners: Int32Array;
}
