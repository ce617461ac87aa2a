import { createRandom } from '@compute/numerics/random';

/** Simulated counts and binary outcomes, in 12 clusters of two units over 10 years. */
export function simulatedOutcomes(seed = 7) {
  const random = createRandom(seed);
  const rows = [];
  for (let id = 0; id < 24; id++) {
    const level = random.normal() / 3;
    for (let year = 0; year < 10; year++) {
      const [x, z] = [random.normal(), random.normal()];
      const [d, kind, pop] = [Number(random.uniform() < 0.4), random.integer(3), 1 + 4 * random.uniform()];
      const index = level + 0.4 * x - 0.1 * x * x + 0.5 * d + 0.2 * d * z + 0.2 * kind - 0.4;
      const count = Math.floor(-Math.log(random.uniform()) * pop * Math.exp(index));
      const any = Number(index + random.normal() > 0);
      const w = 1 + random.integer(3);
      rows.push({ id, year, c: id >> 1, x, z, d, g: 'abc'[kind], pop, w, count, any });
    }
  }
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}
