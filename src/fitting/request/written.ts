// A request whose options are still text: as the settings and the panel's form have it, and as the editor stores it.
import type { Transform } from '../../model/data/transforms';
import { TRANSFORM_LIST, type TransformChoice } from './grammars';
import { writeOption, type OptionTexts } from './options';
import { DEFAULTS, type Request } from './request';

export type WrittenRequest = Request<OptionTexts>;
type Written = Pick<WrittenRequest, 'command' | 'options'>;

/** Text that cannot be parsed names none. */
function transformChoiceOf({ options: { transform = '' } }: Written): TransformChoice {
  return TRANSFORM_LIST.accept(TRANSFORM_LIST.read?.(transform)) ?? { columns: [] };
}

export function choosesTransforms(request: Written): boolean {
  return (transformChoiceOf(request).others ?? DEFAULTS[request.command ?? 'fit'].transform.others) === 'auto';
}

export function transformsByColumn(choice: TransformChoice | undefined): Map<string, Transform> {
  return new Map(choice?.columns.map(({ column, transform }) => [column, transform]));
}

export function namedTransforms(request: Written): Map<string, Transform> {
  return transformsByColumn(transformChoiceOf(request));
}

/** The request, with these transforms in place of those that it named. Those of columns that it does not fit are dropped. */
export function withTransforms(request: WrittenRequest, transforms: ReadonlyMap<string, Transform>): WrittenRequest {
  const fitted = [...transforms].filter(([column]) => [...request.covariates, ...request.responses].includes(column));
  const columns = fitted.map(([column, transform]) => ({ column, transform }));
  const transform = writeOption('transform', { ...transformChoiceOf(request), columns });
  const { transform: before, ...options } = request.options;
  return before || transform ? { ...request, options: transform ? { ...options, transform } : options } : request;
}
