"""The two data sets of the report."""

import numpy as np
import pandas as pd
from sklearn.datasets import load_diabetes

from dcsis.replication.realdata.files import obtain
from dcsis.replication.study.seeds import generator, seed_for

RO1_PROBE = "Msa.871.0"
DECOY = "decoy_"


def cardiomyopathy() -> tuple[pd.DataFrame, pd.Series]:
    """Gene expression in 30 mice (Redfern et al. 2000). The response is the probe for Ro1."""
    paths = obtain()
    probes = pd.read_csv(paths["Genenum.csv"], header=None).iloc[:, -1]
    X = pd.read_csv(paths["Ro131.csv"], index_col=0).set_axis(probes.tolist()).T.astype(float)
    return X.drop(columns=RO1_PROBE), X[RO1_PROBE].rename("Ro1")


def diabetes(copies: int, master: int) -> tuple[pd.DataFrame, pd.Series]:
    """Ten measurements of 442 patients (Efron et al. 2004), among row-permuted copies of them."""
    X, y = load_diabetes(return_X_y=True, as_frame=True, scaled=False)
    values, names = [X.to_numpy()], list(X.columns)
    for copy in range(1, copies + 1):
        values.append(generator(seed_for(master, "decoys", copy)).permutation(values[0]))
        names += [f"{DECOY}{name}_{copy}" for name in X.columns]
    return pd.DataFrame(np.hstack(values), columns=names), y.rename("progression")
