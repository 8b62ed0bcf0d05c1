"""Usage: iteration.py FILE K ITERATIONS. Prints the seconds for one EM iteration, and the log-likelihood."""

import sys
import time
import warnings

import numpy as np
from sklearn.mixture import GaussianMixture

warnings.simplefilter("ignore")
path, k, iterations = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
table = np.loadtxt(path, delimiter=",", skiprows=1)
values = np.ascontiguousarray(table[:, :-1])
groups = [values[table[:, -1] == group] for group in range(k)]


def run(count):
    mixture = GaussianMixture(
        k,
        tol=0,
        reg_covar=0,
        max_iter=count,
        init_params="random",
        weights_init=[len(rows) / len(values) for rows in groups],
        means_init=[rows.mean(axis=0) for rows in groups],
        precisions_init=[np.linalg.inv(np.cov(rows.T, bias=True)) for rows in groups],
    )
    began = time.perf_counter()
    mixture.fit(values)
    return time.perf_counter() - began, mixture


# The difference between a short run and a long one leaves out the cost of the call.
short, _ = run(1)
long, fit = run(iterations)
print((long - short) / (fit.n_iter_ - 1), fit.lower_bound_ * len(values))
