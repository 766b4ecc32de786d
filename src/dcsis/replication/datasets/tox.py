"""Gene expression in 171 samples, in four classes."""

from dcsis.replication.datasets._common import SCIKIT_FEATURE, classes_in_mat

TITLE = "TOX-171"
CITATION = "Li et al. (2017)"
SOURCE = SCIKIT_FEATURE
CHECKSUMS = {
    "TOX-171.mat": "f52f57e61775b7830c84750456d7fadfd220d1cc8eed26419c3390eb9216cc84",
}

load = classes_in_mat
