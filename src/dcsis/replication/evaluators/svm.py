"""A support vector machine with a Gaussian kernel, at scikit-learn's defaults."""

from numpy.typing import NDArray
from sklearn import config_context
from sklearn.svm import SVC, SVR


def predict(X: NDArray, y: NDArray, X_test: NDArray) -> NDArray:
    with config_context(assume_finite=True, skip_parameter_validation=True):
        if y.dtype.kind == "i":
            return SVC(class_weight="balanced").fit(X, y).predict(X_test)
        return y.mean() + y.std() * SVR().fit(X, (y - y.mean()) / y.std()).predict(X_test)
