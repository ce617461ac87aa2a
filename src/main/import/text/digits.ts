const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LOWER_E = 101;
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Below this, one more digit leaves a whole number exact. */
const ROOM = 9e14;
const SPLITTER = 2 ** 27 + 1;

/**
 * Reads a plain number (see `isPlainNumber`) at `start` into `out[row]`, correctly rounded, and returns where it ends.
 * Returns −1 for anything else, and for the few numbers that need `Number`. `mark` is the decimal mark's byte.
 */
export function scanNumber(
  bytes: Uint8Array,
  start: number,
  mark: number,
  out: Float64Array,
  row: number,
): number {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  let i = first;
  let digits = 0;
  let digit = bytes[i] - ZERO;
  for (; digit >= 0 && digit <= 9; digit = bytes[++i] - ZERO) digits = 10 * digits + digit;
  if (i - first > 15 || (i - first > 1 && bytes[first] === ZERO)) return -1;

  let power = 0;
  let extra = 0;
  let extraCount = 0;
  if (bytes[i] === mark) {
    const point = ++i;
    for (digit = bytes[i] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++i] - ZERO) {
      if (digits < ROOM) digits = 10 * digits + digit;
      else if (++extraCount > 4) return -1;
      else extra = 10 * extra + digit;
    }
    power = point - i;
    if (power === 0) return -1;
  } else if (i === first) return -1;

  if ((bytes[i] | 32) === LOWER_E) {
    const sign = bytes[++i];
    if (sign === MINUS || sign === PLUS) i++;
    const from = i;
    let exponent = 0;
    for (digit = bytes[i] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++i] - ZERO)
      exponent = 10 * exponent + digit;
    if (i === from || i - from > 2) return -1;
    power += sign === MINUS ? -exponent : exponent;
  }

  if (power < -22 || power > (extraCount ? 0 : 22)) return -1;
  // One operation on two exact doubles is correctly rounded (Clinger, 1990).
  let value = power > 0 ? digits * POWERS[power] : digits / POWERS[-power | 0];
  if (extraCount) value = longQuotient(digits, POWERS[extraCount], extra, POWERS[-power | 0]);
  if (Number.isNaN(value)) return -1;
  out[row] = isNegative ? 0 - value : value;
  return i;
}

/** (digits × shift + extra) / divisor in twice the precision. NaN if it is too near a tie to round. */
function longQuotient(digits: number, shift: number, extra: number, divisor: number): number {
  const high = digits * shift;
  const low = productError(digits, shift) + extra;
  const quotient = high / divisor;
  const rest = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
  const rounded = quotient + rest * (1 + 1e-12);
  return rounded === quotient + rest * (1 - 1e-12) ? rounded : NaN;
}

/** What rounding takes from a × b, exactly (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
