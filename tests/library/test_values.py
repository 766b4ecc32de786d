"""Values that break other tools, for every method of the package."""

import numpy as np
import pandas as pd
import pytest

import dcsis
from dcsis import DataWarning, InputError, textbook
from dcsis.methods import load_method
from dcsis.textbook import FORMULAS

METHODS = [*FORMULAS, "dcisis", "dcsis_plus"]


@pytest.fixture(params=METHODS)
def method(request):
    return request.param


@pytest.fixture
def X(rng):
    return rng.integers(0, 100, (48, 6)).astype(float)


@pytest.fixture
def y(X, rng):
    return X[:, 0] + 30 * rng.normal(size=len(X))


def scores(X, y, method="dcsis", **options):
    if "numeric" not in load_method(method).responses:
        y = y > np.median(y)
    return dcsis.screen(X, y, method, **options).scores.to_numpy()


def same(values):
    return pytest.approx(values, abs=1e-10)


@pytest.mark.parametrize("shift", [1e8, 1e15, np.int64(10**10), np.int64(2**62), np.uint64(2**63)])
def test_far_from_zero(method, X, y, shift):
    assert scores(X.astype(type(shift)) + shift, y, method) == same(scores(X, y, method))


def test_integers_too_large_for_floats_beside_other_types(X, y):
    frame = pd.DataFrame({"id": X[:, 0].astype(np.int64) + 2**62, "x": X[:, 1]})
    frame["nullable"] = pd.array(X[:, 2].astype(np.int64) + 2**62, "Int64")
    assert scores(frame, y) == same(scores(X[:, :3], y))


def test_timestamps(method, X, y):
    times = pd.Timestamp("2026-01-01", tz="UTC") + pd.to_timedelta(X[:, 0], unit="ns")
    frame = pd.DataFrame({"time": times, "wait": pd.to_timedelta(X[:, 1], unit="D")})
    assert scores(frame, y, method) == same(scores(X[:, :2], y, method))


@pytest.mark.parametrize("factor", [1e-160, 1e160])
def test_extreme_scales(method, X, y, factor):
    expected = same(scores(X, y, method))
    assert scores(X * factor, y, method) == expected
    assert scores(X, y * factor, method) == expected


@pytest.mark.parametrize("factor", [1e-160, 1e160])
def test_extreme_scales_of_groups_and_vectors(X, factor):
    groups = {"g": [0, 1, 2]}
    expected = same(scores(X[:, :4], X[:, 4:], groups=groups))
    assert scores(X[:, :4] * factor, X[:, 4:] * factor, groups=groups) == expected


@pytest.mark.parametrize(
    "dtype",
    [
        "int8",
        "uint8",
        "bool",
        "float16",
        "float32",
        ">f8",
        "object",
        "Int64",
        "Float32",
        "boolean",
        "double[pyarrow]",
    ],
)
def test_types(method, X, y, dtype):
    X = X % 2 if "bool" in dtype else X
    is_pandas = dtype[0].isupper() or dtype in ("boolean", "double[pyarrow]")
    typed = pd.DataFrame(X).astype(dtype) if is_pandas else X.astype(dtype)
    assert scores(typed, y, method) == same(scores(X, y, method))


def test_memory_layouts(method, X, y):
    frozen = X.copy()
    frozen.flags.writeable = False
    views = (
        np.asfortranarray(X),
        np.repeat(X, 2, axis=1)[:, ::2],
        X[:, ::-1].copy()[:, ::-1],
        frozen,
    )
    assert all(scores(view, y, method) == same(scores(X, y, method)) for view in views)


# Chatterjee's coefficient is centred for random samples, and is negative on a grid by definition.
@pytest.mark.parametrize("method", [name for name in FORMULAS if name != "xi"])
def test_an_exactly_independent_grid(method):
    x, y = np.indices((7, 6)).reshape(2, -1) * 0.1
    assert 0 <= scores(x, y, method)[0] < 1e-12


def test_heavy_ties_in_any_row_order(method, rng):
    X, y, order = rng.integers(0, 3, (60, 8)), np.arange(60) % 3 == 0, rng.permutation(60)
    before = dcsis.screen(X, y, method).scores.to_numpy()
    assert dcsis.screen(X[order], y[order], method).scores.to_numpy() == same(before)


def test_seventy_thousand_rows(rng):
    x = rng.permutation(70_000)
    for method in ("dcsis", "dcrosis", "kendall", "sis", "gcorr"):
        assert 1 - 1e-10 < scores(x, x, method)[0] <= 1


def test_many_rows_with_two_responses(rng):
    import tracemalloc

    x, y = rng.normal(size=(2, 25_000))
    y += x**2
    tracemalloc.start()
    # Points on a line are as far apart as their positions on it.
    score = scores(x, np.column_stack([3 * y, 4 * y]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert score == same(scores(x, y))
    assert peak < 200e6


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda X, y: (X, np.full(len(y), 0.1)), "response is constant"),
        (lambda X, y: (X[:3], y[:3]), "at least 4 rows"),
        (lambda X, y: (X, y[1:]), "X has 48 rows, but y has 47"),
        (lambda X, y: (X, np.where(np.arange(48) == 7, -np.inf, y)), "infinite in row 7"),
        (lambda X, y: (X[:, :0], y), "no features"),
        (lambda X, y: (X[:, :, None], y), "samples in rows"),
        (lambda X, y: (X * 1j, y), "complex"),
        (lambda X, y: ([[1, 2], [3]], y), "differ in length"),
        (lambda X, y: (X, "y"), "X.pop"),
        (lambda X, y: (X, [f"s{k}" for k in range(48)]), "class of its own"),
        (lambda X, y: (np.broadcast_to(0.0, (48, 10**9)), y), "exceed the limit"),
    ],
)
def test_unusable_data(X, y, change, message):
    with pytest.raises(InputError, match=message):
        dcsis.screen(*change(X, y))


def test_an_infinity_is_located(method, X, y):
    frame = pd.DataFrame(X, columns=list("abcdef"), index=[f"s{k}" for k in range(48)])
    frame.loc["s9", "c"] = np.inf
    with pytest.raises(InputError, match="Column 'c' is infinite in row 's9'"):
        scores(frame, y, method)


def test_rows_are_never_paired_wrongly_in_silence(X, y, rng):
    frame, series = pd.DataFrame(X), pd.Series(y)
    with pytest.warns(DataWarning, match="paired by label"):
        assert scores(frame, series.iloc[rng.permutation(48)]) == same(scores(X, y))
    with pytest.raises(InputError, match="label their rows differently"):
        scores(frame, series.set_axis(range(1, 49)))


def test_gaps_in_x_are_reported_and_filled(X, y):
    gappy = X.copy()
    gappy[:5, 1] = gappy[:, 2] = np.nan
    X[:5, 1], X[:, 2] = np.median(X[5:, 1]), 0
    for form in (gappy, np.ma.masked_invalid(gappy), pd.DataFrame(gappy).astype("Float64")):
        with pytest.warns(DataWarning, match="53 missing values in 2 columns"):
            assert scores(form, y) == same(scores(X, y))


def test_mostly_empty_noise_gains_no_rank(method, rng):
    X, y = rng.normal(size=(100, 600)), rng.normal(size=100)
    X[:, :300][rng.random((100, 300)) < 0.9] = np.nan
    with pytest.warns(DataWarning, match="missing values"):
        top = np.argsort(-scores(X, y, method))[:60]
    assert np.mean(top < 300) < 0.7


def test_rows_without_a_response_are_left_out(X, y):
    with pytest.warns(DataWarning, match="Left out 2 rows"):
        result = dcsis.screen(X, np.concatenate([[np.nan] * 2, y[2:]]))
    assert result.n_rows == 46
    assert result.scores.to_numpy() == same(scores(X[2:], y[2:]))


@pytest.mark.parametrize("method", ["dcsis", "mvsis"])
def test_classes_are_equally_far_apart(method, X, rng):
    codes = rng.integers(0, 4, 48)
    expected = same([FORMULAS[method](x, codes) for x in X.T])
    for labels in (
        np.array(list("abcd"))[codes],
        np.array(list("zΔ#a"))[codes],
        pd.Categorical(codes),
    ):
        assert dcsis.screen(X, labels, method).scores.to_numpy() == expected
    assert (
        dcsis.screen(X, codes**2, method, response_type="categorical").scores.to_numpy() == expected
    )


def test_class_codes_are_not_taken_as_magnitudes_in_silence(X):
    with pytest.warns(DataWarning, match="response_type='categorical'"):
        dcsis.screen(X, np.arange(48) % 4)


def test_a_text_column_is_one_group_and_unique_names_are_no_predictor(X, y, rng):
    codes = rng.integers(0, 4, 48)
    columns = {"name": [f"s{k}" for k in range(48)], "site": np.array(list("abcd"))[codes]}
    frame = pd.DataFrame(columns | {"x": X[:, 0], "sex": np.where(codes % 2, "f", "m")})
    with pytest.warns(DataWarning, match="unique names.*'name'"):
        result = dcsis.screen(frame, y)
    expected = [textbook.dcsis(values, y) for values in (codes, X[:, 0], codes % 2)]
    assert result.scores.to_dict() == same(dict(zip(["site", "x", "sex"], expected, strict=True)))


def test_a_stray_word_among_numbers(X, y):
    frame = pd.DataFrame({"dose": X[:, 0].astype(object)})
    frame.loc[11, "dose"] = "n.d."
    with pytest.raises(InputError, match=r"'dose'.*row 11 has 'n\.d\.'"):
        dcsis.screen(frame, y)


def test_responses_on_very_different_scales(X):
    Y = X[:, :2] * [1, 1000]
    with pytest.warns(DataWarning, match="standardize=True"):
        assert scores(X, Y) == same([textbook.dcsis(x, Y) for x in X.T])
    assert scores(X, Y, standardize=True) == same([textbook.dcsis(x, Y / Y.std(0)) for x in X.T])


def test_repeated_names_are_told_apart(X, y):
    with pytest.warns(DataWarning, match="repeated: 'a'"):
        result = dcsis.screen(pd.DataFrame(X[:, :4], columns=["a", "a.1", "a", "a"]), y)
    assert list(result.scores.index) == ["a", "a.1", "a.2", "a.3"]


def test_rounding_does_not_split_ties(method, rng):
    X, y = rng.integers(0, 2, (53, 400)), rng.integers(0, 2, 53)
    for _ in range(3):
        rows = rng.permutation(53)
        one, other = dcsis.screen(X, y, method), dcsis.screen(X[rows], y[rows], method)
        assert one.selected == other.selected
        assert one.to_frame()[["feature", "rank"]][:200].equals(
            other.to_frame()[["feature", "rank"]][:200]
        )


def test_a_frequent_word_among_numbers_is_an_error(rng):
    x, z = rng.normal(size=(2, 40))
    censored = pd.Series(x, dtype=object).where(x > 0.5, "<0.5")
    for X, y in ((pd.DataFrame({"x": censored}), z), (z, censored)):
        with pytest.raises(InputError, match=r"holds numbers.*<0.5"):
            dcsis.screen(X, y)


def test_names_with_a_repeat_and_small_categories(rng):
    X = pd.DataFrame({"x": rng.normal(size=100), "name": [f"S{k % 99}" for k in range(100)]})
    with pytest.warns(DataWarning, match="identify rows"):
        assert dcsis.screen(X, rng.normal(size=100)).selected == ["x"]
    with pytest.warns(DataWarning, match="few rows each.*'name'"):
        dcsis.screen(X.assign(name=[f"S{k % 30}" for k in range(100)]), rng.normal(size=100))


def test_labels_that_look_like_numbers_are_classes(rng):
    X, codes = rng.normal(size=(60, 5)), np.arange(60) % 3
    for labels in (["1.1", "1.2", "2.1"], ["1", "2", "30"]):
        assert scores(X, np.array(labels)[codes]) == same(scores(X, np.array(list("abc"))[codes]))


def test_standardizing_leaves_categories_equally_far_apart(X, y):
    frame = pd.DataFrame(X).assign(site=list("aaaaaabc") * 6)
    expected = dcsis.screen(frame, y).scores["site"]
    assert dcsis.screen(frame, y, standardize=True).scores["site"] == same(expected)


@pytest.mark.parametrize("twin", ["CAFÉ", " café", "cafe\u0301"])
def test_categories_that_look_alike_are_reported(twin, y):
    with pytest.warns(DataWarning, match="'site' has categories that differ only"):
        dcsis.screen(pd.DataFrame({"site": ["café", twin, "bar"] * 16}), y)
