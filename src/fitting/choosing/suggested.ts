// Columns that the product chose are never the reason for a refusal: one that stands in the way is left out.
import { InputError } from '../../common/input-error';
import { findColumn } from '../../table/columns/references';
import type { Defect, Table } from '../../table/columns/table';
import { choiceOf, chosenColumns, useOf, type ColumnChoice, type Request } from '../request/request';

/** Input that could be used without one of its columns. */
export class ColumnError extends InputError {
  constructor(
    readonly position: number,
    readonly defect: Defect,
  ) {
    super(defect.refusal);
  }
}

/** Tries the request's columns, and then ever fewer of the suggested ones. The notes say what was left out. */
export function withUsableColumns<T>(
  { headings }: Table,
  request: Request,
  attempt: (request: Request) => T,
): { result: T; notes: string[] } {
  for (let [tried, notes] = [request, [] as string[]]; ;) {
    try {
      return { result: attempt(tried), notes };
    } catch (error) {
      if (!(error instanceof ColumnError)) throw error;
      const culprit = request.suggested?.find(
        (reference) => findColumn(headings, reference).position === error.position,
      );
      const fewest = request.command === 'check' ? 0 : 1;
      const isLast = tried.covariates.length <= fewest || tried.covariates.length + tried.responses.length === 1;
      if (culprit === undefined || (isLast && [...tried.covariates, ...tried.responses].includes(culprit))) throw error;
      tried = { ...tried, ...without(tried, culprit) };
      notes = [...notes, error.defect.note];
    }
  }
}

/** The last covariate stands in for the only response. */
function without(choice: ColumnChoice, culprit: string): ColumnChoice {
  const rest = choiceOf(chosenColumns(choice), (reference) =>
    reference === culprit ? undefined : useOf(choice, reference),
  );
  const { covariates, responses } = rest;
  return responses.length === 0 && choice.responses.length > 0
    ? { ...rest, covariates: covariates.slice(0, -1), responses: covariates.slice(-1) }
    : rest;
}
