import numpy as np
import pandas as pd

from dcsis.replication.benchmark.data import folds_of
from dcsis.replication.benchmark.evaluation import held_out_score
from dcsis.replication.evaluators import load_evaluator
from dcsis.replication.pipeline.job import Job
from dcsis.replication.project import actual


def run(job: Job) -> None:
    settings, selected, rows = job.settings, np.load(job.input.selected), []
    evaluators = {k: load_evaluator(actual(v["code"])) for k, v in settings["evaluators"].items()}
    for path in job.input.matrices:
        with np.load(path) as data:
            X, y = data["X"], data["y"]
        folds = folds_of(y, path.stem, settings["seed"], settings["folds"], settings["rounds"])
        about = job.wildcards["method"], path.stem
        rows += [
            (*about, name, size, k + 1, held_out_score(predict, X, y, fold, tops[:, :size]))
            for name, predict in evaluators.items()
            for size in settings["sizes"]
            for k, (fold, tops) in enumerate(zip(folds, selected[path.stem], strict=True))
        ]
    scores = pd.DataFrame(
        rows, columns=["method", "dataset", "evaluator", "size", "round", "value"]
    )
    scores.round(6).to_csv(job.output.scores, index=False, lineterminator="\n")
