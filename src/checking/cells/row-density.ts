// One row under one model, from which cells can be left out one after another. Leaving a cell out of a
// Gaussian is one step of elimination on its precision, so the distribution of every cell given the others
// follows from a single product with that matrix.
import { sum } from '../../common/arrays';
import { NO_GROUP } from '../../model/data/dataset';
import type { JointModel } from './components';

/** One Gaussian of a cell's distribution given the others. */
export interface Part {
  readonly weight: number;
  readonly mean: number;
  readonly deviation: number;
}

/** Further out than this, a value would cost the other cells their precision. */
const FURTHEST = 1e4;
/** A component that is this far behind in log density adds nothing. */
const NEGLIGIBLE = 12;
const NO_CELL = -1;
const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;

export class RowDensity {
  private readonly size: number;
  private readonly count: number;
  /** Per component: its precision matrix. */
  private readonly precisions: Float64Array[];
  /** Per component: the log density of the cells that are in, and at component * size + cell, the gradient and the precision there. */
  private readonly logDensities: Float64Array;
  private readonly gradients: Float64Array;
  private readonly curvatures: Float64Array;
  /** The columns that have been eliminated, laid out like the gradients. */
  private readonly eliminated: Float64Array[] = [];
  private removed = 0;
  private readonly values: Float64Array;
  private readonly errors: Float64Array;
  /** Each component's share of the density without one cell, and that cell, for as long as they hold. */
  private readonly shares: Float64Array;
  private sharedWithout = NO_CELL;

  constructor(private readonly model: JointModel) {
    this.size = model.modelled.length;
    this.precisions = model.groups.flatMap(({ precisions, components }) =>
      components.map(({ rates }) =>
        precisions[0].map((_, entry) => sum(rates.map((rate, side) => rate * precisions[side][entry]))),
      ),
    );
    this.count = this.precisions.length;
    this.logDensities = new Float64Array(this.count);
    this.gradients = new Float64Array(this.count * this.size);
    this.curvatures = new Float64Array(this.count * this.size);
    this.values = new Float64Array(this.size);
    this.errors = new Float64Array(this.size);
    this.shares = new Float64Array(this.count);
  }

  /** `cells` has a standardised value, or NaN, for each of the dataset's columns. */
  load(cells: Float64Array, knownGroup: number): void {
    const { size, values, errors } = this;
    const { modelled, fixed, groups } = this.model;
    for (let i = 0; i < size; i++) values[i] = Math.max(-FURTHEST, Math.min(FURTHEST, cells[modelled[i]]));
    let component = 0;
    for (const { index, means, slopes, components } of groups) {
      for (let i = 0; i < size; i++) {
        let error = values[i] - means[i];
        for (let term = 0; term < fixed.length; term++) error -= slopes[i][term] * cells[fixed[term]];
        errors[i] = error || 0;
      }
      const isExcluded = knownGroup !== NO_GROUP && knownGroup !== index;
      for (const { logWeight } of components) {
        const distance = this.multiply(component, errors);
        this.logDensities[component++] = isExcluded ? -Infinity : logWeight - distance / 2;
      }
    }
    this.removed = 0;
    this.sharedWithout = NO_CELL;
    for (let i = 0; i < size; i++) if (Number.isNaN(values[i])) this.leaveOut(i);
  }

  leaveOut(cell: number): void {
    const { size, gradients, curvatures, eliminated } = this;
    const column = (eliminated[this.removed] ??= new Float64Array(gradients.length));
    for (let component = 0, at = 0; component < this.count; component++, at += size) {
      const root = Math.sqrt(curvatures[at + cell]);
      const pull = gradients[at + cell] / root;
      this.logDensities[component] += (pull * pull) / 2 - Math.log(root) + HALF_LOG_TWO_PI;
      const precision = this.precisions[component];
      for (let i = 0; i < size; i++) {
        let entry = precision[cell * size + i];
        for (let earlier = 0; earlier < this.removed; earlier++)
          entry -= eliminated[earlier][at + cell] * eliminated[earlier][at + i];
        column[at + i] = entry /= root;
        gradients[at + i] -= entry * pull;
        curvatures[at + i] = Math.max(curvatures[at + i] - entry * entry, Number.EPSILON * curvatures[at + i]);
      }
    }
    this.removed++;
    this.sharedWithout = NO_CELL;
  }

  logDensity(): number {
    const { logDensities, count } = this;
    const peak = logDensities[this.likeliest()];
    let total = 0;
    for (let component = 0; component < count; component++)
      if (logDensities[component] > peak - NEGLIGIBLE) total += Math.exp(logDensities[component] - peak);
    return peak + Math.log(total);
  }

  /** The log density of the cells that are in, but for this one. */
  logDensityWithout(cell: number): number {
    const { size, count, gradients, curvatures, shares } = this;
    let peak = -Infinity;
    let total = 0;
    for (let component = 0, at = cell; component < count; component++, at += size) {
      shares[component] = this.logDensities[component] + (gradients[at] * gradients[at]) / (2 * curvatures[at]);
      if (shares[component] > peak) peak = shares[component];
    }
    for (let component = 0, at = cell; component < count; component++, at += size) {
      shares[component] =
        shares[component] > peak - NEGLIGIBLE ? Math.exp(shares[component] - peak) / Math.sqrt(curvatures[at]) : 0;
      total += shares[component];
    }
    for (let component = 0; component < count; component++) shares[component] /= total;
    this.sharedWithout = cell;
    return peak + Math.log(total) + HALF_LOG_TWO_PI;
  }

  /** The distribution of a cell, given the others that are in. */
  partsOf(cell: number): Part[] {
    if (this.sharedWithout !== cell) this.logDensityWithout(cell);
    const parts: Part[] = [];
    for (let component = 0, at = cell; component < this.count; component++, at += this.size) {
      const weight = this.shares[component];
      const curvature = this.curvatures[at];
      if (weight > 0)
        parts.push({
          weight,
          mean: this.values[cell] - this.gradients[at] / curvature,
          deviation: 1 / Math.sqrt(curvature),
        });
    }
    return parts;
  }

  /** In the likeliest component, the most standard deviations by which a cell misses what the others suggest. */
  largestMiss(): number {
    const first = this.likeliest() * this.size;
    let largest = 0;
    for (let i = 0; i < this.size; i++)
      if (!Number.isNaN(this.values[i]))
        largest = Math.max(largest, this.gradients[first + i] ** 2 / this.curvatures[first + i]);
    return Math.sqrt(largest);
  }

  /** The component's position. */
  likeliest(): number {
    let best = 0;
    for (let component = 1; component < this.count; component++)
      if (this.logDensities[component] > this.logDensities[best]) best = component;
    return best;
  }

  /** Sets a component's gradients and curvatures, and returns the squared distance. */
  private multiply(component: number, errors: Float64Array): number {
    const { size } = this;
    const precision = this.precisions[component];
    let distance = 0;
    for (let i = 0, at = component * size; i < size; i++, at++) {
      let gradient = 0;
      for (let j = 0; j < size; j++) gradient += precision[i * size + j] * errors[j];
      this.gradients[at] = gradient;
      this.curvatures[at] = precision[i * size + i];
      distance += gradient * errors[i];
    }
    return distance;
  }
}
