import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def mice(rng):
    """Eight named samples with the response `weight` and four features."""
    names = pd.Index([f"m{i}" for i in range(8)])
    values = (10 * rng.standard_normal((8, 5))).round(4)
    return pd.DataFrame(values, names, ["weight", "a", "gène", "c", "d"])


@pytest.fixture
def write(tmp_path):
    def write(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def assert_holds():
    """Check that a data set has exactly the names and values of a frame."""

    def check(data, frame):
        features = frame.drop(columns="weight")
        is_frame = isinstance(data.X, pd.DataFrame)
        assert data.labels.tolist() == features.columns.tolist()
        assert data.y.index.tolist() == frame.index.tolist()
        assert (data.X.index if is_frame else data.X.row_labels).tolist() == frame.index.tolist()
        np.testing.assert_array_equal(data.X if is_frame else data.X.read(slice(None)), features)
        np.testing.assert_array_equal(data.y, frame["weight"])

    return check


@pytest.fixture
def genes(rng):
    """Counts of five genes in twelve samples, with genes in rows."""
    names = [f"S{k + 1}" for k in range(12)]
    return pd.DataFrame(rng.integers(0, 500, (5, 12)), list("ABCDE"), names).add_prefix("GENE", 0)


@pytest.fixture
def ages(genes, rng):
    return pd.Series(rng.uniform(20, 80, 12).round(1), genes.columns, name="age")


@pytest.fixture
def sheet(ages, write):
    """A response file that lists the samples in another order."""
    return write(ages[::-1].to_csv(index_label="sample"), "sheet.csv")


@pytest.fixture
def assert_genes(genes, ages):
    """Check that a data set has the counts, each sample beside its own response."""

    def check(data, y=ages, values=genes):
        X = data.X if isinstance(data.X, pd.DataFrame) else data.X.read(slice(0, len(data.labels)))
        assert data.labels.tolist() == values.index.tolist()
        np.testing.assert_array_equal(X, values.T)
        pd.testing.assert_series_equal(
            data.y.astype(object), pd.Series(list(y), data.y.index, object), check_names=False
        )

    return check
