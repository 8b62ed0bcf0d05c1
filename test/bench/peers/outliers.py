"""Usage: outliers.py FILE COLUMN... Prints four detectors' scores for every row, one detector after another."""
import sys
import warnings

import numpy as np
from sklearn.covariance import MinCovDet
from sklearn.ensemble import IsolationForest
from sklearn.neighbors import LocalOutlierFactor, NearestNeighbors
from sklearn.preprocessing import RobustScaler

warnings.simplefilter("ignore")
path, *names = sys.argv[1:]
with open(path) as file:
    header = file.readline().strip().split(",")
values = np.genfromtxt(path, delimiter=",", skip_header=1, usecols=[header.index(name) for name in names])
rows = np.nan_to_num(RobustScaler().fit_transform(values))
scores = [
    -LocalOutlierFactor().fit(rows).negative_outlier_factor_,
    NearestNeighbors().fit(rows).kneighbors()[0][:, -1],
    MinCovDet(random_state=1).fit(rows).mahalanobis(rows),
    -IsolationForest(random_state=1).fit(rows).score_samples(rows),
]
print(*np.concatenate(scores))
