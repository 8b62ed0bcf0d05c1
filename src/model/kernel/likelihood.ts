// The likelihood of one model on one table: every pass over the rows goes through here.
import { storedColumns, TILE_ROWS, type Dataset } from '../data/dataset';
import { GREATEST_INFLATION } from '../families/family';
import { layoutOf, type Parameters } from '../mixture/parameters';
import type { Restraints, Specification } from '../mixture/specification';
import { kernelInstance, type Address } from './instance';
import { createWorkspace, type TileOutputs, type Workspace } from './workspace';

/** Why a fit is not sound. */
export type Flaw = 'small group' | 'overflow';

export type Update =
  { readonly next: Parameters; readonly flaw?: never } | { readonly next?: never; readonly flaw: Flaw };

/** Posteriors that are given rather than computed. */
export interface Assignment {
  /** Per row, its group, or NO_GROUP to leave the row out. */
  readonly groups: Int8Array;
  /** Per row, bit s is set when the row is atypical on side s. Such a row gets no weight there. */
  readonly atypical: Uint8Array;
}

/** A thread has one kernel. It is configured anew whenever another likelihood wants it. */
let active: { readonly owner: Likelihood; readonly workspace: Workspace } | undefined;

export class Likelihood {
  private readonly kernel = kernelInstance();

  constructor(
    readonly specification: Specification,
    readonly data: Dataset,
  ) {}

  /** The same likelihood, under one fit's restraints. */
  within(restraints: Restraints | undefined): Likelihood {
    return restraints ? new Likelihood({ ...this.specification, restraints }, this.data) : this;
  }

  /** One ECM iteration in one pass: the log-likelihood at `parameters`, and the parameters that follow. */
  step(parameters: Parameters): Update & { readonly logLikelihood: number } {
    const workspace = this.read(parameters);
    const logLikelihood = this.kernel.logLikelihood();
    if (!Number.isFinite(logLikelihood)) return { logLikelihood: -Infinity, flaw: 'overflow' };
    const { next, flaw } = this.update(workspace);
    return next ? { logLikelihood, next } : { logLikelihood, flaw };
  }

  gradient(parameters: Parameters): Float64Array {
    const workspace = this.read(parameters);
    this.kernel.gradient();
    return workspace.result.slice();
  }

  /** The CM-steps from given posteriors. */
  estimate({ groups, atypical }: Assignment): Update {
    const layout = layoutOf(this.specification);
    const origin = new Float64Array(layout.length);
    for (const { blocks } of layout.groups)
      for (const slots of blocks) origin[slots.inflation] = Math.log(GREATEST_INFLATION);
    const workspace = this.begin(origin);
    const { assignedGroups, assignedAtypical } = workspace;
    this.forEachTile(workspace, (tile, first, rows) => {
      assignedGroups.set(groups.subarray(first, first + rows));
      assignedAtypical.set(atypical.subarray(first, first + rows));
      this.kernel.readAssignedTile(tile, rows, assignedGroups.byteOffset, assignedAtypical.byteOffset);
    });
    return this.update(workspace);
  }

  /** Shows `visit` the E-step, tile by tile. It must not use any likelihood itself. */
  inspect(parameters: Parameters, visit: (outputs: TileOutputs, first: number, rows: number) => void): void {
    const workspace = this.begin(parameters);
    this.forEachTile(workspace, (tile, first, rows) => {
      this.kernel.inspectTile(tile, rows);
      visit(workspace.outputs, first, rows);
    });
  }

  private begin(parameters: Parameters): Workspace {
    if (active?.owner !== this) active = { owner: this, workspace: createWorkspace(this.specification, this.data) };
    active.workspace.parameters.set(parameters);
    this.kernel.begin();
    return active.workspace;
  }

  private read(parameters: Parameters): Workspace {
    const workspace = this.begin(parameters);
    this.forEachWindow(workspace, (_first, rows) => this.kernel.readTiles(workspace.window.byteOffset, rows));
    return workspace;
  }

  private update(workspace: Workspace): Update {
    return this.kernel.update() ? { next: workspace.result.slice() } : { flaw: 'small group' };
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
