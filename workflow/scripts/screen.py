import numpy as np

from dcsis.replication.pipeline.entries import designs_of, method_of, models_of
from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.simulation import joined, of_design, screen_block


def run(job: Job) -> None:
    method, models = method_of(job.settings["method"]), models_of(job.settings["models"])
    data, last = np.load(job.input.data), job.settings["method"].get("most_replicates")
    blocks = {
        key: screen_block(method, design, models, of_design(data, key), last)
        for key, design in designs_of(job.settings["designs"], job.input.matrices).items()
    }
    np.savez(job.output.ranks, allow_pickle=False, **joined(blocks))
