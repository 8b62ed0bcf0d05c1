// Configures the kernel for one model and table, and maps the memory that both sides use.
import { tabulate } from '../../common/arrays';
import { knownAt, storedColumns, TILE_ROWS, type Dataset } from '../data/dataset';
import { distributionOf } from '../distributions/list';
import { familyOf } from '../families/list';
import { layoutOf } from '../mixture/parameters';
import { isBasic, isDiagonal, isShared, restraintsOf, type Side, type Specification } from '../mixture/specification';
import { TILE_COLUMNS, useDistribution } from './discrete';
import { kernelCodeFor, kernelInstance, viewAt, type Address } from './instance';

/** What the E-step found for one tile. Each array has an entry per row of the tile. */
export interface TileOutputs {
  readonly groups: readonly {
    /** z */
    readonly membership: Float64Array;
    /** In a family with several components, the log of the group's weighted density is logDensity + ln(factor). */
    readonly logDensity: Float64Array;
    readonly factor: Float64Array;
    /** Per column: the centred covariate, or the residual. A gap has its expectation in a typical row. */
    readonly deviations: readonly Float64Array[];
    /** Per side: the squared Mahalanobis distance δ, and the probability 1 - u of being atypical. */
    readonly blocks: readonly { readonly distance: Float64Array; readonly atypical: Float64Array }[];
  }[];
  /** The log density is peak + ln(total). */
  readonly peak: Float64Array;
  readonly total: Float64Array;
  /** The most probable group, and its z. */
  readonly likeliest: Float64Array;
  readonly greatest: Float64Array;
}

export interface Workspace {
  readonly parameters: Float64Array;
  readonly result: Float64Array;
  /** The table passes through this window. A table that fits in it is copied only once. */
  readonly window: Float64Array;
  windowStart: number | undefined;
  readonly assignedGroups: Float64Array;
  readonly assignedAtypical: Float64Array;
  readonly outputs: TileOutputs;
  /** An E-step needs a pass of its own for the subjects. With one group it does not. */
  readonly joinsSubjects: boolean;
}

/** A table of up to this many cells is held whole. A larger one goes through a window that stays in the processor's cache. */
const MOST_HELD_CELLS = 1e6;
const WINDOW_ROWS = 32 * TILE_ROWS;

export function createWorkspace(specification: Specification, data: Dataset): Workspace {
  const { k, sides, bounds } = specification;
  const kernel = kernelInstance();
  const { length } = layoutOf(specification);
  const distribution = distributionOf(sides.at(-1));
  const joinsSubjects = data.subjects > 0 && k > 1;
  const windowLength = data.tiles.length <= MOST_HELD_CELLS ? data.tiles.length : WINDOW_ROWS * storedColumns(data);

  kernel.configure(
    data.columns,
    knownAt(data),
    kernelCodeFor(familyOf(specification)),
    data.knownGroups > 0,
    data.hasKnownLabels,
    // Only the response can then have gaps, and they need none of the Gaussian code.
    data.hasGaps && !distribution,
    bounds.greatestShare,
    bounds.greatestInflation,
  );
  for (const side of sides.map(checkedForKernel))
    kernel.addSide(
      side.design.length,
      side.targets.length,
      isBasic(side) && isDiagonal(side),
      isBasic(side) && isShared(side),
      side.isCommon === true,
    );
  const exchange = distribution ? kernel.allocate(TILE_COLUMNS.length * TILE_ROWS) : 0;
  if (distribution) kernel.makeDiscrete(distribution.hasDispersion, data.hasOffsets, exchange);
  const groups = tabulate(k, () => kernel.allocate((3 + data.columns + 2 * sides.length) * TILE_ROWS));
  restraintsOf(specification).forEach(({ leastShares, heldSlopes }, group) => {
    kernel.addGroup(groups[group]);
    leastShares.forEach((share, side) => kernel.boundShare(group, side, share));
    for (const covariate of heldSlopes) kernel.holdSlope(group, covariate);
  });
  if (joinsSubjects) kernel.addSubjects(data.subjects);
  const sizes = [length, length, data.columns, 4 * TILE_ROWS, 2 * TILE_ROWS, windowLength];
  const [parameters, result, floors, ofRows, assigned, window] = sizes.map((size) => kernel.allocate(size));
  kernel.connect(parameters, result, floors, ofRows);

  // Views come last, because an allocation that grows the memory detaches the earlier ones.
  const column = (address: Address, index: number): Float64Array =>
    viewAt(address + index * TILE_ROWS * Float64Array.BYTES_PER_ELEMENT, TILE_ROWS);
  if (distribution) useDistribution(distribution, (index) => column(exchange, index));
  viewAt(floors, data.columns).set(data.floors);
  return {
    parameters: viewAt(parameters, length),
    result: viewAt(result, length),
    window: viewAt(window, windowLength),
    windowStart: undefined,
    joinsSubjects,
    assignedGroups: column(assigned, 0),
    assignedAtypical: column(assigned, 1),
    outputs: {
      groups: groups.map((outputs) => ({
        membership: column(outputs, 0),
        logDensity: column(outputs, 1),
        factor: column(outputs, 2),
        deviations: tabulate(data.columns, (index) => column(outputs, 3 + index)),
        blocks: sides.map((_, side) => ({
          distance: column(outputs, 3 + data.columns + 2 * side),
          atypical: column(outputs, 4 + data.columns + 2 * side),
        })),
      })),
      peak: column(ofRows, 0),
      total: column(ofRows, 1),
      likeliest: column(ofRows, 2),
      greatest: column(ofRows, 3),
    },
  };
}

/** The kernel's loops run over neighbouring columns: a side's design comes first in the table, and its targets next. */
function checkedForKernel(side: Side): Side {
  if ([...side.design, ...side.targets].every((column, index) => column === index)) return side;
  throw new Error(`The columns of the ${side.role} are not in the order that the kernel needs.`);
}
