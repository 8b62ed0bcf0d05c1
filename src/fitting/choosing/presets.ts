// All that differs between the plans of `fit`, of the fit that `check` shows, and of the cell model.
import { CONTAMINATED } from '../../model/families/contaminated';
import { familyOf } from '../../model/families/list';
import { STRATEGIES, type Strategy } from '../../model/search/strategy';
import type { FitOptions, Options } from '../request/options';
import { DEFAULTS, withDefaults } from '../request/request';

/** The part of a preset that a plan keeps. */
export interface Manner {
  readonly strategy: Strategy;
  /** While the best k is the last one tried, the search goes on up to this one. */
  readonly furthestK: number;
  /** Of a longer table a sample of this many rows is fitted. All the rows are labelled. */
  readonly mostRows: number;
  /** A row with a cell that is very likely a mistake stays out of the fit. */
  readonly excludesTypos: boolean;
  /** It is for finding the table's groups. They keep the scale that shows them, and take the names of a category that they match. */
  readonly seeksGroups: boolean;
}

export interface Preset extends Manner {
  options(given: Options): FitOptions;
  /** Rather than refuse columns that it chose itself, it does without a response. */
  readonly isLenient: boolean;
}

export const PRESETS = {
  fit: {
    options: (given) => withDefaults(given, DEFAULTS.fit),
    isLenient: false,
    strategy: STRATEGIES.fit,
    furthestK: 0,
    mostRows: Infinity,
    excludesTypos: false,
    seeksGroups: false,
  },
  check: {
    options: (given) => withDefaults(given, DEFAULTS.check),
    isLenient: true,
    strategy: STRATEGIES.check,
    // As far as mclust goes.
    furthestK: 9,
    mostRows: Infinity,
    excludesTypos: true,
    seeksGroups: true,
  },
  cells: {
    options: cellOptions,
    isLenient: true,
    strategy: STRATEGIES.cells,
    furthestK: 0,
    // More rows would move no cell's expected value by much.
    mostRows: 10_000,
    excludesTypos: false,
    seeksGroups: false,
  },
} as const satisfies Record<string, Preset>;

function cellOptions(given: Options): FitOptions {
  const straight = { degree: 1, slopes: 'all', parallel: false, subjectLevels: undefined } as const;
  const asked = withDefaults({ ...given, ...straight, yDistribution: 'gaussian', trim: undefined }, DEFAULTS.cells);
  const wanted = asked.families.find((family) => familyOf({ family }).labelsRows) ?? asked.families[0];
  return {
    ...asked,
    families: [familyOf({ family: wanted }).isRegressionOnly ? CONTAMINATED.name : wanted],
    // More groups than usual would take long, and add little to a cell's score.
    k: { least: 1, most: Math.min(asked.k.most, DEFAULTS.cells.k.most) },
    // No criterion of this model is shown, and a cell's score hardly moves in the last stretch of a run.
    tolerance: 0.05,
    maxIterations: 60,
  };
}
