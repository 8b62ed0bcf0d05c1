// The likelihood of one model on one table: every pass over the rows goes through here.
import { tabulate } from '../../common/arrays';
import { storedColumns, TILE_ROWS, type Dataset } from '../data/dataset';
import { GREATEST_INFLATION } from '../families/family';
import { GAUSSIAN } from '../families/gaussian';
import { familyOf } from '../families/list';
import type { Rows } from '../maths/matrices';
import { constrain, layoutOf, type Parameters } from '../mixture/parameters';
import { hasCommonSide, type Specification } from '../mixture/specification';
import { kernelInstance, viewAt, type Address } from './instance';
import { shareSlopes } from './parallel';
import { restrictScatters } from './restricted';
import { type Trimming, trimmingOf } from './trimming';
import { createWorkspace, type TileOutputs, type Workspace } from './workspace';

/** Why a solution is not sound. */
export type Degeneracy = 'small group' | 'overflow';

export type Update =
  | { readonly next: Parameters; readonly degeneracy?: never }
  | { readonly next?: never; readonly degeneracy: Degeneracy };

/** Posteriors that are given rather than computed. */
export interface Assignment {
  /** Per row, its group, or NO_GROUP to leave the row out. */
  readonly groups: Int8Array;
  /** Per row, bit s is set when the row is atypical on side s. Such a row gets no weight there. */
  readonly atypical: Uint8Array;
}

/** The lower triangles of a block's expected cross-products of (1, design, residuals), weighted by z u and by z (1 - u). */
export interface Moments {
  readonly typical: Rows;
  readonly atypical: Rows;
}

/** Gets the E-step of `rows` rows, from the row `first` on. */
export type Inspector = (outputs: TileOutputs, first: number, rows: number) => void;

/** Gaps start at the table's centre, and it takes a few rounds for them to reach their groups'. */
const ROUNDS_WITH_GAPS = 3;

/** A thread has one kernel. It is configured anew for each other model or table. */
let active: { readonly owner: Likelihood; readonly workspace: Workspace } | undefined;

export class Likelihood {
  private readonly kernel = kernelInstance();

  constructor(
    readonly specification: Specification,
    readonly data: Dataset,
  ) {}

  /** One ECM iteration in one pass: the log-likelihood at `parameters`, and the parameters that follow. */
  step(parameters: Parameters): Update & { readonly logLikelihood: number } {
    const { workspace, logLikelihood } = this.read(parameters, true);
    if (!Number.isFinite(logLikelihood)) return { logLikelihood: -Infinity, degeneracy: 'overflow' };
    const { next, degeneracy } = this.update(workspace, false);
    return next ? { logLikelihood, next } : { logLikelihood, degeneracy };
  }

  gradient(parameters: Parameters): Float64Array {
    const { workspace } = this.read(parameters);
    workspace.result.fill(0);
    this.kernel.gradient();
    return workspace.result.slice();
  }

  /** The CM-steps from given posteriors. */
  estimate(assignment: Assignment): Update {
    let update: Update = { next: new Float64Array(layoutOf(this.specification).length) };
    for (let round = 0; round < (this.data.hasGaps ? ROUNDS_WITH_GAPS : 1) && update.next; round++)
      update = this.estimateFrom(update.next, assignment);
    return update;
  }

  /** Per group and side. Random covariates are centred at the group's mean. */
  moments(parameters: Parameters): Moments[][] {
    // At a cusp, the few rows on the line have nearly all the weight.
    if (familyOf(this.specification).cuspInformation)
      return new Likelihood({ ...this.specification, family: GAUSSIAN.name }, this.data).moments(parameters);
    this.read(parameters);
    return tabulate(this.specification.k, (group) =>
      this.specification.sides.map(({ design, targets }, side) => {
        const size = 1 + design.length + targets.length;
        const [typical, atypical] = [false, true].map((isAtypical) => {
          const entries = viewAt(this.kernel.moments(group, side, isAtypical), size * size);
          return tabulate(size, (i) => tabulate(i + 1, (j) => entries[i * size + j]));
        });
        return { typical, atypical };
      }),
    );
  }

  /** Shows `visit` the E-step, tile by tile. It must not use any likelihood itself. */
  inspect(parameters: Parameters, visit: Inspector): void {
    const workspace = this.beginExpectation(parameters);
    this.forEachTile(workspace, (tile, first, rows) => {
      this.kernel.inspectTile(tile, rows);
      visit(workspace.outputs, first, rows);
    });
  }

  logDensities(parameters: Parameters): Float64Array {
    const densities = new Float64Array(this.data.rows);
    this.inspect(parameters, ({ peak, total }, first, rows) => {
      for (let row = 0; row < rows; row++) densities[first + row] = peak[row] + Math.log(total[row]);
    });
    return densities;
  }

  /** Undefined for a model that is not trimmed. */
  trimming(parameters: Parameters): Trimming | undefined {
    const { trim } = this.specification;
    return trim ? trimmingOf(this.logDensities(parameters), trim) : undefined;
  }

  private estimateFrom(origin: Parameters, { groups, atypical }: Assignment): Update {
    for (const { blocks } of layoutOf(this.specification).groups)
      for (const slots of blocks) origin[slots.inflation] = Math.log(GREATEST_INFLATION);
    const workspace = this.begin(origin, true);
    const { assignedGroups, assignedAtypical } = workspace;
    this.forEachTile(workspace, (tile, first, rows) => {
      assignedGroups.set(groups.subarray(first, first + rows));
      assignedAtypical.set(atypical.subarray(first, first + rows));
      this.kernel.readAssignedTile(tile, rows, assignedGroups.byteOffset, assignedAtypical.byteOffset);
    });
    this.kernel.end();
    return this.update(workspace, true);
  }

  private beginExpectation(parameters: Parameters, isForUpdate: boolean = false): Workspace {
    const workspace = this.begin(parameters, isForUpdate);
    if (!workspace.joinsSubjects) return workspace;
    this.forEachWindow(workspace, (_first, rows) => this.kernel.readSubjects(workspace.window.byteOffset, rows));
    this.kernel.endSubjects();
    return workspace;
  }

  private begin(parameters: Parameters, isForUpdate: boolean): Workspace {
    const { specification, data } = this;
    if (active?.owner.specification !== specification || active.owner.data !== data)
      active = { owner: this, workspace: createWorkspace(specification, data) };
    active.workspace.parameters.set(parameters);
    this.kernel.begin(isForUpdate);
    return active.workspace;
  }

  private read(parameters: Parameters, isForUpdate: boolean = false): { workspace: Workspace; logLikelihood: number } {
    const trimming = this.trimming(parameters);
    const workspace = this.beginExpectation(parameters, isForUpdate);
    const { window, assignedGroups: kept } = workspace;
    if (trimming)
      this.forEachTile(workspace, (tile, first, rows) => {
        kept.set(trimming.kept.subarray(first, first + rows));
        this.kernel.readKeptTile(tile, rows, kept.byteOffset);
      });
    else this.forEachWindow(workspace, (_first, rows) => this.kernel.readTiles(window.byteOffset, rows));
    this.kernel.end();
    return { workspace, logLikelihood: trimming?.logLikelihood ?? this.kernel.logLikelihood() };
  }

  private update(workspace: Workspace, isStart: boolean): Update {
    if (!this.kernel.updateLines()) return { degeneracy: 'small group' };
    shareSlopes(this.specification, workspace);
    restrictScatters(this.specification, this.data, workspace, isStart);
    this.kernel.updateSpreads();
    const next = workspace.result.slice();
    // The copies of a common block differ by rounding.
    return { next: hasCommonSide(this.specification) ? constrain(this.specification, next) : next };
  }

  private forEachWindow(workspace: Workspace, visit: (first: number, rows: number) => void): void {
    const { window } = workspace;
    const width = storedColumns(this.data);
    for (let first = 0; first < this.data.rows; first += window.length / width) {
      if (workspace.windowStart !== first)
        window.set(this.data.tiles.subarray(first * width, first * width + window.length));
      workspace.windowStart = first;
      visit(first, Math.min(window.length / width, this.data.rows - first));
    }
  }

  private forEachTile(workspace: Workspace, visit: (tile: Address, first: number, rows: number) => void): void {
    const rowBytes = storedColumns(this.data) * Float64Array.BYTES_PER_ELEMENT;
    this.forEachWindow(workspace, (first, rows) => {
      for (let row = 0; row < rows; row += TILE_ROWS) {
        visit(workspace.window.byteOffset + row * rowBytes, first + row, Math.min(TILE_ROWS, rows - row));
      }
    });
  }
}
