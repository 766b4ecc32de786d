import numpy as np

from dcsis.replication.benchmark.data import as_arrays
from dcsis.replication.datasets import load_dataset
from dcsis.replication.pipeline.job import Job
from dcsis.replication.project import actual


def run(job: Job) -> None:
    entry = job.settings["dataset"]
    loaded = load_dataset(actual(entry["code"])).load(**entry["parameters"])
    np.savez(job.output.data, allow_pickle=False, **as_arrays(loaded))
