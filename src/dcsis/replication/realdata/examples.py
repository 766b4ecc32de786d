"""The article's data and the diabetes data, as a frame and a series."""

import pandas as pd

from dcsis.replication.datasets import cardiomyopathy as _mice
from dcsis.replication.datasets import diabetes as _patients
from dcsis.replication.datasets._common import DECOY
from dcsis.replication.datasets.cardiomyopathy import RO1_PROBE
from dcsis.replication.realdata.files import obtain

__all__ = ["DECOY", "RO1_PROBE", "cardiomyopathy", "diabetes"]


def cardiomyopathy() -> tuple[pd.DataFrame, pd.Series]:
    """Gene expression in 30 mice (Redfern et al. 2000). The response is the probe for Ro1."""
    return _mice.load(obtain())


def diabetes(copies: int, master: int) -> tuple[pd.DataFrame, pd.Series]:
    """Ten measurements of 442 patients (Efron et al. 2004), among row-permuted copies of them."""
    return _patients.load({}, master, copies)
