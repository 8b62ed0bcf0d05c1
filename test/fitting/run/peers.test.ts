// Special cases against R 4.2 on simulated data, with d <- read.csv("test/fixtures/peers.csv").
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { coefficientRows } from '../../../src/analysis/text/coefficients';
import { fit } from '../../support/fit';

const csv = readFileSync('test/fixtures/peers.csv', 'utf8');
const on = (covariates: string[], responses: string[]) => ({ csv, request: { covariates, responses, options: {} } });

// Mclust(d[, 1:2], G = 2, modelNames = structure, control = emControl(tol = 1e-12))[c("loglik", "df")]
test.each([
  ['VVV', -677.550097375, 11],
  ['VVI', -694.695477006, 9],
  ['EEE', -694.894364497, 8],
  ['EEI', -706.892651426, 7],
])("with no response, %s reaches mclust's maximum", async (xCovariance, logLikelihood, parameterCount) => {
  const { model } = await fit(on(['x1', 'x2'], []), { k: '2', xCovariance });
  expect(model('gaussian', 2)).toMatchObject({ logLikelihood: expect.closeTo(logLikelihood, 4), parameterCount });
});

// Mclust(d[, 1:4], G = 2, modelNames = structure, control = emControl(tol = 1e-12))[c("loglik", "df")]
test.each([
  ['EII', -1625.999645, 10],
  ['VII', -1585.068622, 11],
  ['EEI', -1555.15207, 13],
  ['VEI', -1522.451211, 14],
  ['EVI', -1552.903109, 16],
  ['VVI', -1518.541325, 17],
  ['EEE', -1252.840938, 19],
  ['VEE', -1234.047865, 20],
  ['EVE', -1123.531253, 22],
  ['VVE', -1118.461755, 23],
  ['EEV', -1067.916138, 25],
  ['VEV', -1066.999819, 26],
  ['EVV', -1053.275054, 28],
  ['VVV', -1050.603932, 29],
])(
  "on four columns, %s has mclust's count of parameters and at least its maximum",
  async (xCovariance, logLikelihood, parameterCount) => {
    const { shown } = await fit(on(['x1', 'x2', 'y1', 'y2'], []), { k: '2', xCovariance, families: 'gaussian' });
    expect(shown).toMatchObject({ parameterCount, status: 'converged' });
    expect(shown.logLikelihood).toBeGreaterThan(logLikelihood - 1e-4);
  },
);

// f <- Mclust(d[, 1:4], G = 2, modelNames = "VVV", control = emControl(tol = 1e-12)); c(f$loglik, f$df, f$bic, icl(f))
test("the Gaussian CWM is mclust's VVV mixture of all the columns", async () => {
  const { model } = await fit(on(['x1', 'x2'], ['y1', 'y2']), { k: '2' });
  const [logLikelihood, bic] = [expect.closeTo(-1050.60393158, 4), expect.closeTo(-2254.8590668, 4)];
  expect(model('gaussian', 2)).toMatchObject({ logLikelihood, parameterCount: 29, bic, icl: bic });
});

// set.seed(1); r <- regmixEM(d$y1, as.matrix(d[, 1:2]), k = 2, arbvar = structure == "VVV", epsilon = 1e-12)
// c(r$loglik, length(c(r$beta, r$sigma, r$lambda)) - 1)
test.each([
  ['VVV', -293.004686268, 9],
  ['EEE', -293.099389845, 8],
])(
  "with fixed covariates, %s reaches the maximum of mixtools' regmixEM",
  async (yCovariance, logLikelihood, parameterCount) => {
    const { model } = await fit(on(['x1', 'x2'], ['y1']), { k: '2', covariates: 'fixed', yCovariance });
    expect(model('gaussian', 2)).toMatchObject({ logLikelihood: expect.closeTo(logLikelihood, 4), parameterCount });
  },
);

// lapply(summary(lm(cbind(y1, y2) ~ x1 + x2, d)), coef)
test.each(['random', 'fixed'])(
  "with one group and %s covariates, the estimates and standard errors are lm's",
  async (covariates) => {
    const estimates = [
      [-1.213544936885, -1.239781736311],
      [1.405872073286, -0.348173273703],
      [-0.142182190891, 1.519177565585],
    ];
    const errors = [
      [0.1749134520118, 0.1697268597345],
      [0.0591746594452, 0.057419992619],
      [0.0845907756527, 0.0820824616341],
    ];
    const { responses } = (await fit(on(['x1', 'x2'], ['y1', 'y2']), { k: '1', covariates })).model('gaussian', 1)
      .groups[0];
    expect(responses.coefficients).toEqual(estimates.map((row) => row.map((value) => expect.closeTo(value, 9))));
    expect(responses.standardErrors).toEqual(errors.map((row) => row.map((value) => expect.closeTo(value, 7))));
  },
);

// f <- lm(y1 ~ x1 + x2, d[1:12, ]); cbind(confint(f), coef(summary(f))[, 4])
test("in a small group, the intervals and p-values are lm's", async () => {
  const short = { ...on(['x1', 'x2'], ['y1']), csv: csv.split('\n').slice(0, 13).join('\n') };
  const { model, report } = await fit(short, { k: '1' });
  expect(coefficientRows(model('gaussian', 1).groups[0], 0, report).map((row) => row.slice(3))).toEqual([
    ['−4.478 to 0.3684', '0.087'],
    ['0.7233 to 2.289', '0.0018'],
    ['−1.005 to 1.334', '0.76'],
  ]);
});

// From here on, d <- read.csv("test/fixtures/factors.csv").
const ofFactors = (covariates: string[]) => ({
  ...on(covariates, []),
  csv: readFileSync('test/fixtures/factors.csv', 'utf8'),
});

// MASS::fitdistr(d$heavy, "t", control = list(reltol = 1e-14))[c("estimate", "loglik")]
test("one t column has fitdistr's estimates", async () => {
  const { shown } = await fit(ofFactors(['heavy']), { k: '1', families: 't', tolerance: '1e-9' });
  const { mean, covariance, nu } = shown.groups[0].covariates;
  expect([mean[0], Math.sqrt(covariance[0][0]), nu, shown.logLikelihood, shown.parameterCount]).toEqual(
    [10.27221264, 2.757809522, 3.097458009, -416.444238502, 3].map((value) => expect.closeTo(value, 3)),
  );
});

// f <- factanal(d[, -1], 2, control = list(opt = list(factr = 1))); (tcrossprod(f$loadings) + diag(f$uniquenesses))[1, ]
// -75 * (6 * log(2 * pi) + log(det(cov(d[, -1]) * 149 / 150)) + 6 + f$criteria[1]); 27 - f$dof
test("one group of two factors has factanal's likelihood and correlations", async () => {
  const options = { k: '1', families: 'gaussian', xCovariance: 'factors:2', tolerance: '1e-9' };
  const { shown } = await fit(ofFactors(['v1', 'v2', 'v3', 'v4', 'v5', 'v6']), options);
  const { covariance } = shown.groups[0].covariates;
  expect(shown).toMatchObject({ logLikelihood: expect.closeTo(-1398.97462158, 5), parameterCount: 23 });
  expect(
    covariance[0].map((value, column) => value / Math.sqrt(covariance[0][0] * covariance[column][column])),
  ).toEqual(
    [1, 0.582386415, 0.505032992, -0.042870607, 0.135831518, 0.271078908].map((value) => expect.closeTo(value, 4)),
  );
});
