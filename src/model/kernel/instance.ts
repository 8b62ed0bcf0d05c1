// The thread's one instance of the WebAssembly kernel. assembly/index.ts documents each export.
import { InputError } from '../../common/input-error';
import { TILE_ROWS } from '../data/dataset';
import type { Family, ScaleFormulas } from '../families/family';
import { KERNEL_BASE64 } from './binary';
import { DISCRETE_IMPORTS } from './discrete';

/** A byte offset in the kernel's memory. */
export type Address = number;

export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  readonly tileRows: WebAssembly.Global;
  configure(
    columns: number,
    knownAt: number,
    family: number,
    knownGroups: boolean,
    knownLabels: boolean,
    hasGaps: boolean,
    greatestShare: number,
    greatestInflation: number,
  ): void;
  allocate(length: number): Address;
  addSide(predictors: number, targets: number, diagonal: boolean, shared: boolean, common: boolean): void;
  makeDiscrete(hasDispersion: boolean, hasOffsets: boolean, exchange: Address): void;
  addGroup(outputs: Address): void;
  boundShare(group: number, side: number, leastShare: number): void;
  holdSlope(group: number, covariate: number): void;
  addSubjects(count: number): void;
  connect(parameters: Address, result: Address, floors: Address, outputs: Address): void;
  begin(isForUpdate: boolean): void;
  readSubjects(tiles: Address, rows: number): void;
  endSubjects(): void;
  readTiles(tiles: Address, rows: number): void;
  readKeptTile(tile: Address, rows: number, kept: Address): void;
  end(): void;
  moments(group: number, side: number, atypical: boolean): Address;
  inspectTile(tile: Address, rows: number): void;
  readAssignedTile(tile: Address, rows: number, groups: Address, atypical: Address): void;
  logLikelihood(): number;
  updateLines(): 0 | 1;
  groupRows(group: number): number;
  scatter(group: number, side: number): Address;
  shift(group: number, side: number): Address;
  updateSpreads(): void;
  gradient(): void;
}

let instance: KernelExports | undefined;

let formulas: Required<ScaleFormulas>;

/** The kernel's code for a family. It calls a scale mixture's formulas until it is given another. */
export function kernelCodeFor({ hasCore, scaled }: Family): number {
  if (scaled) formulas = { statistic: () => 0, slope: () => 0, bestShape: () => 0, ...scaled };
  return scaled ? 2 : Number(hasCore);
}

export function kernelInstance(): KernelExports {
  return (instance ??= instantiate());
}

/** An allocation that grows the kernel's memory detaches every earlier view. */
export function viewAt(address: Address, length: number): Float64Array {
  return new Float64Array(kernelInstance().memory.buffer, address, length);
}

function instantiate(): KernelExports {
  const text = atob(KERNEL_BASE64);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  const scaled: Required<ScaleFormulas> = {
    logDensity: (distance, cells, shape) => formulas.logDensity(distance, cells, shape),
    weight: (distance, cells, shape) => formulas.weight(distance, cells, shape),
    statistic: (distance, cells, shape) => formulas.statistic(distance, cells, shape),
    slope: (mean, shape) => formulas.slope(mean, shape),
    bestShape: (mean) => formulas.bestShape(mean),
  };
  const exports = withAddressSpace(
    () => new WebAssembly.Instance(new WebAssembly.Module(bytes), { scaled, discrete: DISCRETE_IMPORTS }),
  ).exports as unknown as KernelExports;
  if (exports.tileRows.value !== TILE_ROWS) throw new Error('The kernel is out of date. Run "npm run build".');
  return exports;
}

/** V8 reserves about 10 GB of addresses for each instance, and uses next to none of them. */
function withAddressSpace(create: () => WebAssembly.Instance): WebAssembly.Instance {
  try {
    return create();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      'The fit could not reserve its memory, most likely because the address space is limited (ulimit -v). Raise the limit to 12 GB, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
    );
  }
}
