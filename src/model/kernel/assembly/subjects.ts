// Where all of a subject's rows are in one group, its density there is the product of theirs. The rows may lie anywhere
// in the table, so a first pass multiplies them out, and the usual pass then takes each row's z from its subject.
import { copy, fill } from './columns';
import { normalise, weighGroups } from './expectation';
import { Doubles, spanOf, TILE_ROWS } from './memory';
import { Group, Model } from './state';

/** A product of factors is moved into the log from here on, long before it could lift a density that was rounded to 0. */
const GREATEST_FACTOR: f64 = 1e30;

export function allocateSubjects(model: Model, count: i32): void {
  const tiles = (count + TILE_ROWS - 1) / TILE_ROWS;
  model.subjects = count;
  model.rowsOfSubject = Doubles.allocateColumns(tiles);
  model.logDensityOfSubject = Doubles.allocateColumns(tiles);
  for (let g = 0; g < model.groups.length; g++) {
    model.groups[g].ofSubject = Doubles.allocateColumns(tiles);
    model.groups[g].factorOfSubject = Doubles.allocateColumns(tiles);
  }
}

export function clearSubjects(model: Model): void {
  const span = spanOf(model.subjects);
  fill(model.rowsOfSubject, 0, span);
  for (let g = 0; g < model.groups.length; g++) {
    const group = model.groups[g];
    fill(group.ofSubject, group.logWeight, span);
    fill(group.factorOfSubject, 1, span);
    group.subjects = 0;
  }
}

export function addToSubjects(model: Model, tile: Doubles, rows: i32): void {
  const subjects = tile.column(model.columns),
    counts = model.rowsOfSubject;
  weighGroups(model, tile, rows, false);
  for (let row = 0; row < rows; row++) counts[<i32>subjects[row]] += 1;
  for (let g = 0; g < model.groups.length; g++) addRows(model.groups[g], subjects, rows, model.contaminated);
}

/** A row's density comes with its group's weight, which counts only once for a subject. */
function addRows(group: Group, subjects: Doubles, rows: i32, hasFactors: bool): void {
  const logs = group.ofSubject,
    factors = group.factorOfSubject,
    logWeight = group.logWeight;
  for (let row = 0; row < rows; row++) {
    const subject = <i32>subjects[row];
    logs[subject] += group.membership[row] - logWeight;
    if (!hasFactors) continue;
    factors[subject] *= group.factor[row];
    if (factors[subject] < GREATEST_FACTOR) continue;
    logs[subject] += Math.log(factors[subject]);
    factors[subject] = 1;
  }
}

/** The subjects pass through the code that normalises rows, a tile at a time. */
export function settleSubjects(model: Model): void {
  const groups = model.groups;
  for (let first = 0; first < model.subjects; first += TILE_ROWS) {
    const count = min(model.subjects - first, TILE_ROWS),
      span = spanOf(count);
    for (let g = 0; g < groups.length; g++) {
      copy(groups[g].membership, groups[g].ofSubject.from(first), span);
      copy(groups[g].factor, groups[g].factorOfSubject.from(first), span);
    }
    normalise(model, span);
    for (let g = 0; g < groups.length; g++) {
      copy(groups[g].ofSubject.from(first), groups[g].membership, span);
      for (let at = 0; at < count; at++) groups[g].subjects += groups[g].membership[at];
    }
    for (let at = 0; at < count; at++) {
      model.logDensityOfSubject[first + at] = model.peak[at] + Math.log(model.total[at]);
      model.logLikelihood += model.logDensityOfSubject[first + at];
    }
  }
  model.hasSubjectPosteriors = true;
}
