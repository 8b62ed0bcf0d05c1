// The model that the kernel is configured for, and its working memory.
// The layout of a parameter vector is written down in ../../mixture/parameters.ts.
import { BlockGaps, GroupGaps, TileGaps } from './gap-state';
import { Gathered } from './gathered';
import { Doubles } from './memory';

export const HALF_LOG_TWO_PI: f64 = 0.9189385332046728;

/** What one side of the model (covariates or responses) has in common across groups. */
export class Side {
  /** Rows and columns of a moment matrix: the intercept, the predictors, the targets. */
  size: i32;
  /** Offsets in a block's part of a parameter vector. The coefficients are at 0. */
  rootAt: i32;
  shareAt: i32;
  inflationAt: i32;
  /** Its one target is a count, or yes or no. */
  discrete: bool = false;
  hasDispersion: bool = false;

  /** The targets are the table's columns that follow the predictors. The groups have one covariance if it is `shared`, and one block if it is `common`. */
  constructor(
    public predictors: i32,
    public targets: i32,
    public diagonal: bool,
    public shared: bool,
    public common: bool,
  ) {
    const rootAt = (predictors + 1) * targets;
    const shareAt = rootAt + (targets * (targets + 1)) / 2;
    this.size = 1 + predictors + targets;
    this.rootAt = rootAt;
    this.shareAt = shareAt;
    this.inflationAt = shareAt + 1;
  }
}

/** What a block with a discrete target has besides. */
export class Counts {
  /** Per row of the tile. A score is the derivative of the log probability in the root's slot. */
  weights: Doubles = Doubles.allocateColumns(1);
  scores: Doubles = Doubles.allocateColumns(1);
  strayDistance: Doubles = Doubles.allocateColumns(1);
  /** Sums under z: of all rows, of those with a count, of those that are wild and of their counts, and of the scores and their squares. */
  rows: f64 = 0;
  answered: f64 = 0;
  strays: f64 = 0;
  strayTotal: f64 = 0;
  score: f64 = 0;
  information: f64 = 0;

  clear(): void {
    this.rows = this.answered = this.strays = this.strayTotal = this.score = this.information = 0;
  }
}

/** One contaminated Gaussian regression: a side of a group. */
export class Block {
  /** The inverse of the covariance's Cholesky factor. */
  whitening: Doubles;
  isDiagonal: bool = false;
  /** Moments of (1, centred predictors, residuals) under the weights z u and z (1 - u). */
  typicalMoments: Doubles;
  atypicalMoments: Doubles;
  /** The update's change to the coefficients, a row per target, and its residual scatter. */
  shift: Doubles;
  scatter: Doubles;
  inflation: f64 = 1;
  /** 1 / inflation */
  discount: f64 = 1;
  leastShare: f64 = 0;
  gaps: BlockGaps = changetype<BlockGaps>(0);
  counts: Counts = changetype<Counts>(0);
  /** The log densities of the two components at distance zero, less their common normaliser. */
  logTypical: f64 = 0;
  logAtypical: f64 = 0;
  /** In a scale mixture: each row's statistic for the shape, and its sum under z. */
  tailTerms: Doubles = Doubles.allocateColumns(1);
  tailSum: f64 = 0;
  /** The posterior probabilities u and 1 - u of the tile's rows. */
  typical: Doubles = Doubles.allocateColumns(1);
  atypical: Doubles;
  /** The squared Mahalanobis distances of the tile's rows. */
  distance: Doubles;

  /** `at` is the block's offset in a parameter vector; `outputs` has room for two columns. */
  constructor(
    public side: Side,
    public at: i32,
    outputs: Doubles,
  ) {
    this.whitening = Doubles.allocate(side.targets * side.targets);
    this.typicalMoments = Doubles.allocate(side.size * side.size);
    this.atypicalMoments = Doubles.allocate(side.size * side.size);
    this.shift = Doubles.allocate(side.targets * side.size);
    this.scatter = Doubles.allocate(side.targets * side.targets);
    this.distance = outputs.column(0);
    this.atypical = outputs.column(1);
    if (side.discrete) this.counts = new Counts();
  }

  /** The effective number of rows in the block's group. */
  get rows(): f64 {
    return this.side.discrete ? this.counts.rows : this.typicalMoments[0] + this.atypicalMoments[0];
  }
}

export class Group {
  blocks: Block[] = [];
  /** The point at which the predictors are centred: the group's mean, where it has one. */
  centre: Doubles;
  /** Each column's fitted value at the centre. */
  intercepts: Doubles;
  /** Per covariate, 1 if its slope stays at 0. */
  held: Doubles;
  logWeight: f64 = 0;
  logNormaliser: f64 = 0;
  /** Per subject, the group's density over all its rows is exp(`ofSubject`) * `factorOfSubject`, until the first becomes z. */
  ofSubject: Doubles = changetype<Doubles>(0);
  factorOfSubject: Doubles = changetype<Doubles>(0);
  /** The sum of those z. */
  subjects: f64 = 0;
  /** The group's density at a row is exp(membership) * factor, until `membership` becomes z. */
  membership: Doubles;
  factor: Doubles;
  /** What `membership` was before that. It is kept only for a caller who inspects the tile. */
  logDensity: Doubles;
  gaps: GroupGaps = changetype<GroupGaps>(0);
  /** The tile's columns less their fitted values: centred covariates, then residuals. */
  deviations: Doubles;

  /** `outputs` has room for three columns and the deviations. */
  constructor(
    public at: i32,
    columns: i32,
    outputs: Doubles,
  ) {
    this.centre = Doubles.allocate(columns);
    this.held = Doubles.allocate(columns);
    this.intercepts = Doubles.allocate(columns);
    this.membership = outputs.column(0);
    this.logDensity = outputs.column(1);
    this.factor = outputs.column(2);
    this.deviations = outputs.column(3);
  }
}

export class Model {
  sides: Side[] = [];
  groups: Group[] = [];
  /** Upper bounds on a block's typical share and inflation. */
  greatestShare: f64 = 1;
  greatestInflation: f64 = 1;
  logLikelihood: f64 = 0;
  /** The present pass has to sum only the moments that an update reads. */
  isForUpdate: bool = false;
  /** The Gaussians that a group is a mixture of. */
  components: i32 = 1;
  /** This, and the `gaps` of groups and blocks, exist only with `hasGaps`. */
  gaps: TileGaps = changetype<TileGaps>(0);
  /** The vector that a pass reads, and the one to which an update or a gradient is written. */
  parameters: Doubles = changetype<Doubles>(0);
  result: Doubles = changetype<Doubles>(0);
  /** Per column, the least variance that its rounding allows. */
  floors: Doubles = changetype<Doubles>(0);
  /** The log density of the tile's rows is peak + ln(total). */
  peak: Doubles = Doubles.allocateColumns(1);
  total: Doubles = Doubles.allocateColumns(1);
  /** For a caller who inspects the tile: each row's most probable group, and its probability. */
  likeliest: Doubles = changetype<Doubles>(0);
  greatest: Doubles = changetype<Doubles>(0);
  /** Scratch: a tile, one column and two more, two matrices and a vector. */
  gathered: Gathered;
  weights: Doubles = Doubles.allocateColumns(1);
  weighted: Doubles = Doubles.allocateColumns(2);
  matrix: Doubles;
  eigenvectors: Doubles;
  vector: Doubles;

  /** The present tile's known labels. */
  labels: Doubles = changetype<Doubles>(0);

  /** The present pass has given posteriors. */
  isStart: bool = false;
  /** With a discrete target: the columns that its distribution reads and writes, and 1 for each row of the tile that is no gap. */
  exchange: Doubles = changetype<Doubles>(0);
  answered: Doubles = changetype<Doubles>(0);
  hasOffsets: bool = false;

  /** How many subjects there are, where all of a subject's rows are in one group. */
  subjects: i32 = 0;
  /** Per subject, its rows, and the log of its density. */
  rowsOfSubject: Doubles = changetype<Doubles>(0);
  logDensityOfSubject: Doubles = changetype<Doubles>(0);
  /** The present pass has the subjects' posteriors. */
  hasSubjectPosteriors: bool = false;

  /** ../../data/dataset.ts has the order of a tile's columns. Any known groups and known labels are from `knownAt` on. */
  constructor(
    public columns: i32,
    public knownAt: i32,
    public contaminated: bool,
    public scaled: bool,
    public knownGroups: bool,
    public knownLabels: bool,
    public hasGaps: bool,
  ) {
    this.gathered = new Gathered(columns);
    this.eigenvectors = Doubles.allocate(columns * columns);
    this.matrix = Doubles.allocate((columns + 1) * (columns + 1));
    this.vector = Doubles.allocate(columns + 1);
    if (hasGaps) this.gaps = new TileGaps(columns);
  }

  get gaussian(): bool {
    return !this.contaminated && !this.scaled;
  }

  /** Both blocks have the weight z, so the first one's moments are a corner of the last one's. */
  get sharesMoments(): bool {
    return this.gaussian && !this.sides[this.sides.length - 1].discrete;
  }

  get storedColumns(): i32 {
    return this.knownAt + i32(this.knownGroups) + i32(this.knownLabels);
  }

  /** What the group's weight is a share of: its subjects, or else its rows. */
  membersOf(group: Group): f64 {
    return this.hasSubjectPosteriors ? group.subjects : group.blocks[0].rows;
  }

  /** A bit for each block in which a row of the tile is known to be atypical, or -1. A label has the last block's bit first. */
  knownComponent(row: i32): i32 {
    if (!this.knownLabels || !this.contaminated) return -1;
    const label = <i32>this.labels[row];
    return label < 0 || this.sides.length == 1 ? label : (label >> 1) | ((label & 1) << 1);
  }
}
