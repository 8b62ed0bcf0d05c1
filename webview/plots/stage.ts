// What every k is drawn on, so that they can be compared.
import type { Labelled } from '../../src/analysis/report/labelled';
import { project, type PlottedColumns, type Projection } from './projection';
import { firstRange, type View } from './view';

/** It serves the models of one fit, and its view suits the best of them. */
export class Stage {
  readonly view: View;
  private readonly projections = new Map<string, Projection>();

  constructor(
    readonly columns: PlottedColumns,
    readonly best: Labelled,
  ) {
    this.view = firstView(this.projectionOf(best), best);
  }

  /** A model's small picture and its large one share this. */
  projectionOf(labelled: Labelled): Projection {
    const name = `${labelled.model.family} ${labelled.model.k}`;
    const projection = this.projections.get(name) ?? project(labelled, this.columns);
    this.projections.set(name, projection);
    return projection;
  }
}

export function firstView({ x, y }: Pick<Projection, 'x' | 'y'>, { rows: { labels } }: Labelled): View {
  return { x: firstRange(x, labels), y: firstRange(y, labels) };
}
