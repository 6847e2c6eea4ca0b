// Advances, by one step of the time that is left, the chance of each state. Within the step, each chance is a
// polynomial in Legendre's basis. It solves its state's equation v' = f - E v up to a residual that is known exactly,
// and errors obey the same equation, so they get a bound. The method is implicit, so a step may be far longer than 1/E.
import { failedStates, type Stance, type Survey } from './chain.js';

const DEGREE = 12;
export const TERMS = DEGREE + 1;
const ROUNDINGS_IN_A_STEP = 32;
/** The share of a lag that is relied on. */
const LAG_AFTER_ROUNDING = 0.5;

export class PolynomialStep {
  /** By state: the chance when the step ends, and the bound on its error there and within the step. */
  values: Float64Array;
  errors: Float64Array;
  readonly errorsWithin: Float64Array;
  readonly coefficients: Float64Array;
  /** How far, relatively, one polynomial was from following a choice that changes within the step. */
  kink = 0;
  private valuesBefore: Float64Array;
  private errorsBefore: Float64Array;
  private readonly sign: number;
  private readonly sum = new Float64Array(TERMS);
  private readonly slopes = new Float64Array(TERMS + 1);
  private readonly ratios = new Float64Array(TERMS);

  constructor(
    private readonly survey: Survey,
    stance: Stance,
    isSurvival: boolean,
  ) {
    const { size } = survey.chain;
    this.sign = stance.choosesFailure === isSurvival ? -1 : 1;
    this.values = failedStates(survey.chain, stance).map(failed => (isSurvival ? 1 - failed : failed));
    this.valuesBefore = this.values.slice();
    [this.errors, this.errorsBefore, this.errorsWithin] = [0, 1, 2].map(() => new Float64Array(size));
    this.coefficients = new Float64Array(size * TERMS);
    this.values.forEach((value, state) => (this.coefficients[state * TERMS] = value));
  }

  advance(length: number): void {
    this.undo();
    this.kink = 0;
    const { order, chain } = this.survey;
    for (const state of order) {
      if (chain.isSudden[state]) this.choose(state);
      else this.integrate(state, length);
    }
  }

  /** Takes back the last step. */
  undo(): void {
    [this.values, this.valuesBefore, this.errors, this.errorsBefore] = [
      this.valuesBefore,
      this.values,
      this.errorsBefore,
      this.errors,
    ];
  }

  private integrate(state: number, length: number): void {
    const { sum, slopes, ratios, coefficients, errorsWithin } = this;
    const { starts, targets, weights } = this.survey.chain;
    const rate = this.survey.exitRates[state];
    const [half, before] = [length / 2, this.valuesBefore[state]];
    const z = rate * half;
    let inherited = 0;
    sum.fill(0);
    for (let at = starts[state]; at < starts[state + 1]; at++) {
      const [weight, from] = [weights[at] * half, targets[at] * TERMS];
      for (let k = 0; k < TERMS; k++) sum[k] += weight * coefficients[from + k];
      inherited += weight * errorsWithin[targets[at]];
    }
    // The coefficients of the derivative solve a tridiagonal system, whose pivots are positive.
    ratios[0] = -z / 3 / (1 + z);
    slopes[0] = (sum[0] - z * before) / (1 + z);
    for (let k = 1; k < DEGREE; k++) {
      const isLast = k === DEGREE - 1;
      const below = z / (2 * k - 1);
      const pivot = 1 + (isLast ? z / (2 * k + 1) : 0) - below * ratios[k - 1];
      ratios[k] = isLast ? 0 : -z / (2 * k + 3) / pivot;
      slopes[k] = (sum[k] + (isLast ? sum[DEGREE] : 0) - below * slopes[k - 1]) / pivot;
    }
    for (let k = DEGREE - 2; k >= 0; k--) slopes[k] -= ratios[k] * slopes[k + 1];
    const own = state * TERMS;
    let value = (coefficients[own] = before + slopes[0] - slopes[1] / 3);
    let size = Math.abs(value);
    for (let k = 1; k < TERMS; k++) {
      value += coefficients[own + k] = slopes[k - 1] / (2 * k - 1) - slopes[k + 1] / (2 * k + 3);
      size += Math.abs(coefficients[own + k]);
    }
    // The residual is a multiple of the difference of the last two basis polynomials, each of which is at most 1.
    const residual = 2 * Math.abs(z * coefficients[own + DEGREE] - sum[DEGREE]);
    const rounding = (ROUNDINGS_IN_A_STEP + starts[state + 1] - starts[state]) * Number.EPSILON * size;
    const gain = z > 0 ? -Math.expm1(-2 * z) / z : 2;
    this.values[state] = value;
    this.errors[state] = this.errorsBefore[state] * Math.exp(-2 * z) + gain * (residual + inherited) + rounding;
    errorsWithin[state] = Math.max(this.errorsBefore[state] + rounding, this.errors[state]);
  }

  /** The option that is best on average gives the polynomial, and by how much another may beat it is an error. */
  private choose(state: number): void {
    const { coefficients, sign, values, errors, errorsWithin } = this;
    const { starts, targets, weights } = this.survey.chain;
    const mix = (of: Float64Array, at: number, stride: number = 1, k: number = 0): number =>
      weights[at] * of[targets[at] * stride + k] + weights[at + 1] * of[targets[at + 1] * stride + k];
    const [start, end, own] = [starts[state], starts[state + 1], state * TERMS];
    let [best, value, error, errorWithin, excess, reach] = [start, mix(values, start), 0, 0, 0, 0];
    for (let at = start; at < end; at += 2) {
      // No chance is less than an exact 0, however uncertain the other options are.
      if (sign < 0 && mix(values, at) === 0 && mix(errorsWithin, at) === 0 && mix(coefficients, at, TERMS) === 0) {
        coefficients.fill(0, own, own + TERMS);
        values[state] = errors[state] = errorsWithin[state] = 0;
        return;
      }
      if (sign * (mix(coefficients, at, TERMS) - mix(coefficients, best, TERMS)) > 0) best = at;
      value = sign * Math.max(sign * value, sign * mix(values, at));
    }
    for (let k = 0; k < TERMS; k++) coefficients[own + k] = mix(coefficients, best, TERMS, k);
    // The error of an option counts only as far as it could make up for lagging behind.
    for (let at = start; at < end; at += 2) {
      let lead = sign * (mix(coefficients, at, TERMS) - coefficients[own]);
      for (let k = 1; k < TERMS; k++) lead += Math.abs(mix(coefficients, at, TERMS, k) - coefficients[own + k]);
      excess = Math.max(excess, lead);
      error = Math.max(error, mix(errors, at) - LAG_AFTER_ROUNDING * Math.abs(value - mix(values, at)));
      errorWithin = Math.max(errorWithin, mix(errorsWithin, at));
      reach = Math.max(reach, mix(errorsWithin, at) + (lead < 0 ? LAG_AFTER_ROUNDING * lead : lead));
    }
    const rounding = 4 * Number.EPSILON * Math.max(Math.abs(value), Math.abs(coefficients[own]));
    if (excess > errorWithin + rounding)
      this.kink = Math.max(this.kink, excess / (excess + Math.abs(coefficients[own])));
    values[state] = value;
    errors[state] = error + rounding;
    errorsWithin[state] = reach + rounding;
  }
}

/** `x` runs from -1 to 1 through the step. */
export function polynomialAt(coefficients: Float64Array, x: number): number {
  let [previous, present, value] = [0, 1, 0];
  for (let k = 0; k < coefficients.length; k++) {
    value += coefficients[k] * present;
    [previous, present] = [present, ((2 * k + 1) * x * present - k * previous) / (k + 1)];
  }
  return value;
}
