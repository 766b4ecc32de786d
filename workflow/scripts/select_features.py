import time

import numpy as np

from dcsis.replication.benchmark.data import folds_of
from dcsis.replication.benchmark.selection import top_features, warm_up
from dcsis.replication.pipeline.entries import method_of
from dcsis.replication.pipeline.job import Job


def run(job: Job) -> None:
    settings, method, selected = job.settings, method_of(job.settings["method"]), {}
    warm_up(method)
    start = time.process_time()
    for path in job.input.matrices:
        with np.load(path) as data:
            X, y = data["X"].astype(np.float64), data["y"]
        folds = folds_of(y, path.stem, settings["seed"], settings["folds"], settings["rounds"])
        selected[path.stem] = [
            [
                top_features(method, X[fold != k], y[fold != k], max(settings["sizes"]))
                for k in range(settings["folds"])
            ]
            for fold in folds
        ]
    print(f"Selection seconds: {time.process_time() - start:.2f}")
    np.savez(job.output.selected, allow_pickle=False, **selected)
