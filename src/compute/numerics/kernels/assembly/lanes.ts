// Eight systems of equations side by side. An unknown's eight values fill one line of the cache, 64 bytes.

/**
 * out += L x, for the Laplacian L that sweeping out groups leaves. Group g has the cells from starts[g] up to
 * starts[g + 1], and each cell has an unknown and a weight. L x sums weight × (x − its weighted mean in the group).
 */
export function sweepLanes(
  starts: usize,
  groups: i32,
  unknowns: usize,
  weights: usize,
  x: usize,
  out: usize,
): void {
  for (let group = 0; group < groups; group++) {
    const first = <usize>load<i32>(starts + <usize>group * 4);
    const end = <usize>load<i32>(starts + <usize>group * 4, 4);
    let total: f64 = 0;
    let m0 = f64x2.splat(0),
      m1 = m0,
      m2 = m0,
      m3 = m0;
    for (let cell = first; cell < end; cell++) {
      const at = x + <usize>load<i32>(unknowns + cell * 4) * 64;
      const weight = v128.load64_splat(weights + cell * 8);
      total += load<f64>(weights + cell * 8);
      m0 = f64x2.add(m0, f64x2.mul(weight, v128.load(at)));
      m1 = f64x2.add(m1, f64x2.mul(weight, v128.load(at, 16)));
      m2 = f64x2.add(m2, f64x2.mul(weight, v128.load(at, 32)));
      m3 = f64x2.add(m3, f64x2.mul(weight, v128.load(at, 48)));
    }
    const share = f64x2.splat(1 / total);
    m0 = f64x2.mul(m0, share);
    m1 = f64x2.mul(m1, share);
    m2 = f64x2.mul(m2, share);
    m3 = f64x2.mul(m3, share);
    for (let cell = first; cell < end; cell++) {
      const place = <usize>load<i32>(unknowns + cell * 4) * 64;
      const weight = v128.load64_splat(weights + cell * 8);
      const at = x + place;
      const to = out + place;
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(weight, f64x2.sub(v128.load(at), m0))));
      v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(weight, f64x2.sub(v128.load(at, 16), m1))), 16);
      v128.store(to, f64x2.add(v128.load(to, 32), f64x2.mul(weight, f64x2.sub(v128.load(at, 32), m2))), 32);
      v128.store(to, f64x2.add(v128.load(to, 48), f64x2.mul(weight, f64x2.sub(v128.load(at, 48), m3))), 48);
    }
  }
}

/** out = a'b in each lane. */
export function dotLanes(a: usize, b: usize, count: i32, out: usize): void {
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  for (const end = a + <usize>count * 64; a < end; a += 64, b += 64) {
    s0 = f64x2.add(s0, f64x2.mul(v128.load(a), v128.load(b)));
    s1 = f64x2.add(s1, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
    s2 = f64x2.add(s2, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
    s3 = f64x2.add(s3, f64x2.mul(v128.load(a, 48), v128.load(b, 48)));
  }
  v128.store(out, s0);
  v128.store(out, s1, 16);
  v128.store(out, s2, 32);
  v128.store(out, s3, 48);
}

/** residual −= step × image, and then image = 0. `out` gets the sum of scale × residual² in each lane. */
export function reduceLanes(
  residual: usize,
  image: usize,
  scales: usize,
  count: i32,
  steps: usize,
  out: usize,
): void {
  const zero = f64x2.splat(0);
  for (let lane: usize = 0; lane < 64; lane += 16) v128.store(out + lane, zero);
  for (let i: usize = 0; i < <usize>count; i++) {
    const scale = v128.load64_splat(scales + i * 8);
    for (let lane: usize = 0; lane < 64; lane += 16) {
      const at = i * 64 + lane;
      const left = f64x2.sub(
        v128.load(residual + at),
        f64x2.mul(v128.load(steps + lane), v128.load(image + at)),
      );
      v128.store(residual + at, left);
      v128.store(image + at, zero);
      v128.store(out + lane, f64x2.add(v128.load(out + lane), f64x2.mul(scale, f64x2.mul(left, left))));
    }
  }
}

/** solution += step × direction, and then direction = scale × residual + carry × direction. */
export function advanceLanes(
  solution: usize,
  direction: usize,
  residual: usize,
  scales: usize,
  count: i32,
  steps: usize,
  carries: usize,
): void {
  for (let i: usize = 0; i < <usize>count; i++) {
    const scale = v128.load64_splat(scales + i * 8);
    for (let lane: usize = 0; lane < 64; lane += 16) {
      const at = i * 64 + lane;
      const old = v128.load(direction + at);
      v128.store(solution + at, f64x2.add(v128.load(solution + at), f64x2.mul(v128.load(steps + lane), old)));
      v128.store(
        direction + at,
        f64x2.add(f64x2.mul(scale, v128.load(residual + at)), f64x2.mul(v128.load(carries + lane), old)),
      );
    }
  }
}
