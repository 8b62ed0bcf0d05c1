// A model's parameters, as objects and as the flat vector that the kernel reads.
//
// The vector holds, for each group, the log of its weight (up to a constant) and then, for each block:
//   - the coefficients, target by target: the intercept, then a slope per predictor;
//   - the lower triangle of the covariance's Cholesky factor, by row, with the diagonal as logs;
//   - the two slots of the family's tail, such as the log-odds of the typical share and the log of the inflation.
// After all the groups come the logs of any factor analysers' uniquenesses, which the kernel does not read.
// Any finite vector is a valid model, so steps can be extrapolated and differentiated freely.
import { sum, tabulate } from '../../common/arrays';
import { remembered } from '../../common/remembered';
import type { Contamination, Family, Tail } from '../families/family';
import { familyOf } from '../families/list';
import { blockBounds, ownerOf, type Side, type Specification } from './specification';
import { factorsOf } from './structures';

export type Parameters = Float64Array;

/** A contaminated Gaussian regression. With an inflation of 1 it is Gaussian, whatever its share. */
export interface Block extends Contamination {
  /** β: the intercepts, then a row per predictor; a column per target. */
  readonly coefficients: number[][];
  /** The lower Cholesky factor of Σ. */
  readonly root: number[][];
  /** In a factor analyser, the variances that its factors leave. */
  readonly uniquenesses?: readonly number[];
}

export interface Group {
  /** π */
  readonly weight: number;
  /** One per side. */
  readonly blocks: Block[];
}

/** Where one block's parameters are in the vector. */
export interface BlockSlots {
  readonly side: Side;
  readonly coefficient: (row: number, target: number) => number;
  readonly root: (row: number, column: number) => number;
  readonly share: number;
  readonly inflation: number;
  /** The first of them, in a factor analyser. */
  readonly uniquenesses?: number;
}

export interface ParameterLayout {
  readonly length: number;
  readonly groups: readonly { readonly weight: number; readonly blocks: readonly BlockSlots[] }[];
}

export const layoutOf = remembered(({ k, sides }: Specification): ParameterLayout => {
  let length = 0;
  const take = (count: number): number => (length += count) - count;
  const groups = tabulate(k, () => ({
    weight: take(1),
    blocks: sides.map((side): BlockSlots => {
      const coefficients = take((side.design.length + 1) * side.targets.length);
      const root = take((side.targets.length * (side.targets.length + 1)) / 2);
      return {
        side,
        coefficient: (row, target) => coefficients + target * (side.design.length + 1) + row,
        root: (row, column) => root + (row * (row + 1)) / 2 + column,
        share: take(1),
        inflation: take(1),
      };
    }),
  }));
  const withUniquenesses = groups.map(({ weight, blocks }) => ({
    weight,
    blocks: blocks.map((slots) =>
      factorsOf(slots.side.structure) > 0 ? { ...slots, uniquenesses: take(slots.side.targets.length) } : slots,
    ),
  }));
  return { length, groups: withUniquenesses };
});

export function weightsOf(specification: Specification, parameters: Parameters): number[] {
  const weights = layoutOf(specification).groups.map((slots) => Math.exp(parameters[slots.weight]));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function decode(specification: Specification, parameters: Parameters): Group[] {
  const weights = weightsOf(specification, parameters);
  return layoutOf(specification).groups.map(({ blocks }, group) => ({
    weight: weights[group],
    blocks: blocks.map((slots) => decodeBlock(familyOf(specification), slots, parameters)),
  }));
}

function decodeBlock(family: Family, slots: BlockSlots, parameters: Parameters): Block {
  const first = slots.uniquenesses;
  const [predictors, targets] = [slots.side.design.length, slots.side.targets.length];
  const rootEntry = (i: number, j: number): number =>
    j > i ? 0 : j < i ? parameters[slots.root(i, j)] : Math.exp(parameters[slots.root(i, i)]);
  return {
    coefficients: tabulate(predictors + 1, (row) =>
      tabulate(targets, (target) => parameters[slots.coefficient(row, target)]),
    ),
    root: tabulate(targets, (i) => tabulate(targets, (j) => rootEntry(i, j))),
    ...family.decodeTail(tailAt(slots, parameters)),
    ...(first !== undefined && { uniquenesses: tabulate(targets, (target) => Math.exp(parameters[first + target])) }),
  };
}

export function encode(specification: Specification, groups: readonly Group[]): Parameters {
  const layout = layoutOf(specification);
  const parameters = new Float64Array(layout.length);
  layout.groups.forEach(({ weight, blocks }, group) => {
    parameters[weight] = Math.log(groups[group].weight);
    blocks.forEach((slots, side) =>
      encodeBlock(familyOf(specification), slots, groups[group].blocks[side], parameters),
    );
  });
  return constrain(specification, parameters);
}

function encodeBlock(family: Family, slots: BlockSlots, block: Block, parameters: Parameters): void {
  block.coefficients.forEach((values, row) => {
    values.forEach((value, target) => (parameters[slots.coefficient(row, target)] = value));
  });
  block.root.forEach((values, i) => {
    for (let j = 0; j < i; j++) parameters[slots.root(i, j)] = values[j];
    parameters[slots.root(i, i)] = Math.log(values[i]);
  });
  setTail(slots, parameters, family.encodeTail(block));
  if (slots.uniquenesses !== undefined) parameters.set(block.uniquenesses?.map(Math.log) ?? [], slots.uniquenesses);
}

/** Moves every block's tail inside its bounds, and copies a common block to every group, in place. */
export function constrain(specification: Specification, parameters: Parameters): Parameters {
  const family = familyOf(specification);
  const { groups } = layoutOf(specification);
  groups.forEach(({ blocks }, group) => {
    blocks.forEach((slots, side) => {
      const owner = groups[ownerOf(specification, group, side)].blocks[side];
      if (owner !== slots) parameters.copyWithin(slots.coefficient(0, 0), owner.coefficient(0, 0), owner.inflation + 1);
      setTail(slots, parameters, family.constrain(tailAt(slots, parameters), blockBounds(specification, group, side)));
    });
  });
  return parameters;
}

export function tailAt({ share, inflation }: BlockSlots, parameters: Parameters): Tail {
  return { share: parameters[share], inflation: parameters[inflation] };
}

export function setTail(slots: BlockSlots, parameters: Parameters, { share, inflation }: Tail): void {
  parameters[slots.share] = share;
  parameters[slots.inflation] = inflation;
}

/** Multiplies a block's standard deviations by `spread`, in place. */
export function widen(slots: BlockSlots, parameters: Parameters, spread: number): void {
  for (let i = 0; i < slots.side.targets.length; i++) {
    for (let j = 0; j < i; j++) parameters[slots.root(i, j)] *= spread;
    parameters[slots.root(i, i)] += Math.log(spread);
  }
}

/** In place. */
export function withoutIntercepts(specification: Specification, parameters: Parameters): Parameters {
  for (const slots of layoutOf(specification).groups.flatMap(({ blocks }) => blocks))
    slots.side.targets.forEach((_, target) => (parameters[slots.coefficient(0, target)] = 0));
  return parameters;
}
