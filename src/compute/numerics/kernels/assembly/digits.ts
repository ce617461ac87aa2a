/* eslint-disable no-loss-of-precision -- The masks are 64-bit integers here, and not doubles. */
const PLUS: u32 = 43;
const MINUS: u32 = 45;
const ZERO: u32 = 48;
const LOWER_E: u32 = 101;
/** Whole numbers up to this are exact in a double. */
const EXACT: i64 = 1 << 53;
/** Whole numbers below this fit in an i64. */
const ROOM: f64 = 9e18;
const SPLITTER: f64 = 134217729;

/**
 * Reads a plain number (see `isPlainNumber`) at `start` into `out`, correctly rounded, and returns where it ends.
 * Returns 0 for anything else, and for the few numbers that need `Number`. `mark` is the decimal mark's byte, and
 * `powers` holds 10⁰ to 10²², which are exact. It may read 8 bytes past the number.
 */
export function scanNumber(start: usize, mark: i32, powers: usize, out: usize): usize {
  const isNegative = <u32>load<u8>(start) === MINUS;
  const first = start + <usize>isNegative;
  let at = first;
  let digits: i64 = 0;
  for (; digitAt(at) <= 9; at++) digits = 10 * digits + digitAt(at);
  if (at - first > 15 || (at - first > 1 && digitAt(first) === 0)) return 0;

  let power = 0;
  if (<i32>load<u8>(at) === mark) {
    const point = ++at;
    for (let count = 8; count === 8; at += count) {
      const eight = load<u64>(at) ^ 0x3030303030303030;
      count = leadingDigits(eight);
      if (count === 0) break;
      const shift = load<f64>(powers + 8 * count);
      if (<f64>digits * shift >= ROOM) return 0;
      digits = digits * <i64>shift + valueOfEight(eight << (64 - 8 * count));
    }
    power = <i32>(point - at);
    if (power === 0) return 0;
  } else if (at === first) return 0;

  if (((<u32>load<u8>(at)) | 32) === LOWER_E) {
    const sign = <u32>load<u8>(++at);
    if (sign === MINUS || sign === PLUS) at++;
    const from = at;
    let exponent = 0;
    for (; digitAt(at) <= 9; at++) exponent = 10 * exponent + digitAt(at);
    if (at === from || at - from > 2) return 0;
    power += sign === MINUS ? -exponent : exponent;
  }

  if (power < -22 || power > (digits > EXACT ? 0 : 22)) return 0;
  const scale = load<f64>(powers + 8 * abs(power));
  // One operation on two exact doubles is correctly rounded (Clinger, 1990).
  let value = power > 0 ? <f64>digits * scale : <f64>digits / scale;
  if (digits > EXACT) value = longQuotient(digits, scale);
  if (isNaN(value)) return 0;
  // Signs come in no order, so a branch would be mispredicted. Adding 0 turns −0 into 0.
  store<f64>(out, value * <f64>(1 - 2 * <i32>isNegative) + 0);
  return at;
}

/** Above 9 for a byte that is no digit. */
function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - ZERO;
}

/** How many of the eight bytes, from the lowest, are 0 to 9. Adding 0x76 sets the top bit of a larger one. */
function leadingDigits(eight: u64): i32 {
  return <i32>(ctz(((eight + 0x7676767676767676) | eight) & 0x8080808080808080) >> 3);
}

/** The number whose digits are the eight bytes, from the lowest. Neighbours join into pairs, fours, and the whole. */
function valueOfEight(eight: u64): i64 {
  const pairs = (10 * eight + (eight >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (100 * pairs + (pairs >> 16)) & 0x0000ffff0000ffff;
  return <i64>((10000 * fours + (fours >> 32)) & 0xffffffff);
}

/** digits / divisor in twice the precision. NaN if it is too near a tie to round. */
function longQuotient(digits: i64, divisor: f64): f64 {
  const high = <f64>digits;
  const low = <f64>(digits - <i64>high);
  const quotient = high / divisor;
  const rest = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
  const rounded = quotient + rest * (1 + 1e-12);
  return rounded === quotient + rest * (1 - 1e-12) ? rounded : NaN;
}

/** What rounding takes from a × b, exactly (Dekker, 1971). */
function productError(a: f64, b: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
