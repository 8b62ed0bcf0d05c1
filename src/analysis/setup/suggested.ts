// Columns that the product chose are never the reason for a refusal: one that stands in the way is left out.
import { ColumnError, InputError } from '../../common/input-error';
import { listed, quote } from '../../common/words';
import { displayName, findColumn } from '../../table/columns';
import type { Layout } from '../../table/layout';
import { previewColumns, suggestColumns, type ColumnChoice } from '../../table/preview';
import type { Request } from './request';

/** Tries the request's columns, and then ever fewer of the suggested ones. The notes say what was chosen and left out. */
export function withUsableColumns<T>(
  layout: Layout,
  request: Request,
  attempt: (request: Request) => T,
): { result: T; notes: string[] } {
  const isBare = request.covariates.length + request.responses.length === 0;
  let choice: ColumnChoice = isBare ? suggestedChoice(layout) : request;
  const suggested = isBare ? [...choice.covariates, ...choice.responses] : (request.suggested ?? []);
  const nameOf = (reference: string): string => displayName(layout.columns, findColumn(layout, reference));
  for (const faults: ColumnError[] = []; ;) {
    try {
      const result = attempt({ ...request, ...choice, suggested });
      const chosen = listed([...choice.covariates, ...choice.responses].map((reference) => quote(nameOf(reference))));
      const notes = isBare ? [`No columns were named, so these were chosen: ${chosen}.`] : [];
      return { result, notes: [...notes, ...leftOutNotes(faults)] };
    } catch (error) {
      if (!(error instanceof ColumnError)) throw error;
      const culprit = suggested.find((reference) => nameOf(reference) === error.column);
      if (culprit === undefined || choice.covariates.length === 1) throw error;
      choice = without(choice, culprit);
      faults.push(error);
    }
  }
}

function suggestedChoice(layout: Layout): ColumnChoice {
  if (layout.openingRows.length === 0)
    throw new InputError('The file has a header but no rows. Choose a file that holds data.');
  const choice = suggestColumns(previewColumns(layout));
  if (choice.covariates.length > 0 && choice.responses.length > 0) return choice;
  throw new InputError(
    'The file does not seem to have two numeric columns that vary. Name the columns to fit, or set the delimiter and the header line.',
  );
}

/** The last covariate stands in for the only response. */
function without(choice: ColumnChoice, culprit: string): ColumnChoice {
  const [covariates, responses] = [choice.covariates, choice.responses].map((references) =>
    references.filter((reference) => reference !== culprit),
  );
  return responses.length === 0 && choice.responses.length > 0
    ? { covariates: covariates.slice(0, -1), responses: covariates.slice(-1) }
    : { covariates, responses };
}

function leftOutNotes(faults: readonly ColumnError[]): string[] {
  return [...new Set(faults.map(({ fault }) => fault))].map((fault) => {
    const names = faults.filter((each) => each.fault === fault).map(({ column }) => quote(column));
    return `${names.length > 1 ? `Each of ${listed(names)}` : names[0]} was left out, because ${fault}.`;
  });
}
