// Distributions of sums of exponential times, in fixed point with enough bits that cancellation does no harm.
const BITS = 2400n;
const ONE = 1n << BITS;

const product = (a, b) => (a * b) >> BITS;
const quotient = (a, b) => (a << BITS) / b;

function fixed(value) {
  let shift = 0n;
  for (; !Number.isInteger(value); shift++) value *= 2;
  return BigInt(value) << (BITS - shift);
}

function rounded(value) {
  const shift = Math.max(0, value.toString(2).length - 64);
  return (Number(value >> BigInt(shift)) / 2 ** 64) * 2 ** (shift + 64 - Number(BITS));
}

/** e to the power of minus x. */
function decay(x) {
  if (x > BITS * ONE) return 0n;
  if (x > ONE >> 16n) {
    const root = decay(x / 2n);
    return product(root, root);
  }
  let sum = 0n;
  for (let [term, k] = [ONE, 1n]; term !== 0n; term = -product(term, x) / k++) sum += term;
  return sum;
}

/** That stages in a row have all ended. Each stage is a list of rates, which add up; no two sums may be equal. */
export function stagesEnded(stages, time) {
  const rates = stages.map(parts => parts.reduce((sum, part) => sum + fixed(part), 0n));
  const weightOf = rate =>
    rates.filter(other => other !== rate).reduce((all, other) => product(all, quotient(other, other - rate)), ONE);
  return rounded(
    rates.reduce((sum, rate) => sum + product(weightOf(rate), ONE - decay(product(rate, fixed(time)))), 0n),
  );
}

/** That `count` stages of one rate have all ended. */
export function erlangEnded(count, rate, time) {
  const mean = product(fixed(rate), fixed(time));
  let [term, sum] = [decay(mean), 0n];
  for (let k = 1n; k <= count; term = product(term, mean) / k++) sum += term;
  return rounded(ONE - sum);
}
