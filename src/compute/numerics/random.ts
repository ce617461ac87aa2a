import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  /** In [0, 1), with 53 random bits. */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** One of 0, …, below − 1. */
  integer(below: number): number;
  /** Shuffles in place, and returns the array. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(array: Items): Items;
}

/** MurmurHash3's finaliser: a bijection of 32-bit words in which each bit affects every other. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * A state of its own for each seed and stream. The generator is linear, so its plain seeding would give
 * related draws for neighbouring seeds; and jumping to a stream would cost time in its number.
 */
function initialState(seed: number, stream: number): number[] {
  const state = [seed | 0, Math.floor(seed / 2 ** 32) | 0, stream | 0, Math.floor(stream / 2 ** 32) | 0];
  for (let step = 1; step <= 12; step++) {
    state[step % 4] ^= mix(state[(step - 1) % 4] + Math.imul(step, 0x9e3779b9));
  }
  return state;
}

/** Seeded draws. If each unit of parallel work has its own `stream`, no result depends on the number of threads. */
export function createRandom(seed: number, stream = 0): Random {
  const generator = xoroshiro128plusFromState(initialState(seed, stream));
  // pure-rand's own distributions use each word's lowest bits, which are this generator's weakest.
  const uniform = () => ((generator.next() >>> 5) * 2 ** 26 + (generator.next() >>> 6)) / 2 ** 53;
  const integer = (below: number) => Math.floor(uniform() * below);

  // Marsaglia's polar method gives two draws at a time. A typed array keeps the spare one unboxed.
  const spare = new Float64Array(1);
  let hasSpare = false;
  function normal(): number {
    hasSpare = !hasSpare;
    if (!hasSpare) return spare[0];
    for (;;) {
      const u = 2 * uniform() - 1;
      const v = 2 * uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1 || radius === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      spare[0] = v * factor;
      return u * factor;
    }
  }

  const shuffle: Random['shuffle'] = (array) => {
    for (let last = array.length - 1; last > 0; last--) {
      const other = integer(last + 1);
      [array[last], array[other]] = [array[other], array[last]];
    }
    return array;
  };

  return { uniform, normal, integer, shuffle };
}

/** 32 random bits for any pair of numbers, in no order and at no cost to start: a hash of them and the seed's `key`. */
export const randomBits = (key: number, first: number, second: number): number =>
  mix(mix(mix(key ^ first) + Math.imul(second + 1, 0x9e3779b9)) ^ key);
