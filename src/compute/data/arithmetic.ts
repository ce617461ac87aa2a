function roundHalfToEven(x: number): number {
  const rounded = Math.round(x);
  return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** As R rounds: to the nearer of the two candidate doubles, and to the even digit in a tie. */
export function round(x: number, digits: number): number {
  if (digits === 0 || x === 0) return roundHalfToEven(x);
  if (x < 0) return -round(-x, digits);
  const significantDigits = digits + (Math.floor(Math.log2(x)) + 0.5) * Math.log10(2);
  if (significantDigits > 15) return x;
  const scale = 10 ** Math.abs(digits);
  const scaled = digits > 0 ? x * scale : x / scale;
  const unscale = (whole: number) => (digits > 0 ? whole / scale : whole * scale);
  const down = unscale(Math.floor(scaled));
  const up = unscale(Math.ceil(scaled));
  return x - down < up - x || (x - down === up - x && Math.floor(scaled) % 2 === 0) ? down : up;
}

/** Mean and sample standard deviation of the values that are not missing, by the corrected two-pass method. */
export function moments(values: Float64Array): { mean: number; sd: number } {
  let count = 0;
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    count++;
    sum += values[i];
  }
  const rough = sum / count;
  let drift = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - rough;
    if (Number.isNaN(deviation)) continue;
    drift += deviation;
    squares += deviation * deviation;
  }
  return { mean: rough + drift / count, sd: Math.sqrt((squares - (drift * drift) / count) / (count - 1)) };
}

/** As R's default (type 7) gives it, from values in rising order. */
export function interpolatedQuantile(sorted: Float64Array, share: number): number {
  // Rounding error must not move a quantile off the value that it falls on.
  const place = Number((share * (sorted.length - 1)).toPrecision(14));
  const low = sorted[Math.floor(place)];
  return low + (place % 1) * (sorted[Math.ceil(place)] - low);
}
