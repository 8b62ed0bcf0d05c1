// Turns a reported model back into one that can label rows.
import { indices } from '../../common/arrays';
import { InputError } from '../../common/input-error';
import type { Scaling } from '../../model/data/scaling';
import { familyOf } from '../../model/families/list';
import { convertThreshold } from '../../model/labels/flags';
import type { FittedModel } from '../../model/labels/label-rows';
import { choleskyRoot } from '../../model/maths/matrices';
import { encode, withoutIntercepts, type Block } from '../../model/mixture/parameters';
import type { Side } from '../../model/mixture/specification';
import { convertCovariance, inverted, standardiseCoefficients } from '../../model/mixture/units';
import { dimensionsOf, scalingsOf, type Frame } from '../frame/frame';
import type { FitOptions } from '../request/options';
import { boundsOf, sidesOf } from '../request/sides';
import type { FitReport, GroupReport, Model } from './fit-report';

export function restoreModel(
  saved: Frame & Pick<FitReport, 'known'> & { readonly options: Pick<FitOptions, 'labels'> },
  model: Pick<Model, 'family' | 'trim' | 'structure' | 'groups'>,
): FittedModel {
  const sides = sidesOf(dimensionsOf(saved), model.structure);
  const specification = { family: model.family, k: model.groups.length, sides, bounds: boundsOf({}) };
  const named = (saved.known?.groups ?? []).map((name) => model.groups.findIndex((group) => group.name === name));
  const numbers = [...named, ...indices(specification.k).filter((group) => !named.includes(group))];
  const reports = numbers.map((group) => model.groups[group]);
  const scalings = scalingsOf(saved);
  const back = inverted(scalings);
  const groups = reports.map((report) => ({
    weight: report.weight,
    blocks: sides.map((side) => restoreBlock(report, side, scalings)),
  }));
  const thresholds = reports.map((report) =>
    sides.flatMap((side) => {
      const { threshold } = report[side.role];
      return threshold ? convertThreshold(threshold, side, back) : [];
    }),
  );
  const [parameters, hasLevels] = [encode(specification, groups), saved.subjectColumn?.hasLevels];
  return {
    specification,
    parameters: hasLevels ? withoutIntercepts(specification, parameters) : parameters,
    hasLevels,
    thresholds: familyOf(model).labelsRows ? thresholds : [],
    rule: saved.options.labels,
    numbers,
  };
}

function restoreBlock(report: GroupReport, side: Side, scalings: readonly Scaling[]): Block {
  const { covariance, alpha, eta, nu } = report[side.role];
  const root = choleskyRoot(convertCovariance(covariance, side, inverted(scalings)));
  if (!root)
    throw new InputError(
      'The saved fit is damaged: a covariance matrix is not positive definite. Save the report again from a new fit.',
    );
  const coefficients = side.role === 'covariates' ? [report.covariates.mean] : report.responses.coefficients;
  return {
    coefficients: standardiseCoefficients(coefficients, side, scalings),
    root,
    typicalShare: alpha,
    inflation: eta,
    freedom: nu,
  };
}
