import numpy as np

from dcsis.base.limits import default_size
from dcsis.errors import InputError
from dcsis.replication.pipeline.job import Job
from dcsis.replication.study.metrics import block_ranks, in_order, summarise


def run(job: Job) -> None:
    settings = job.settings
    frames = [frame for path in job.inputs for frame in block_ranks(np.load(path), path.stem)]
    if not frames:
        raise InputError(f"None of the methods {settings['methods']} takes {settings['models']}.")
    ranks = in_order(frames, settings["models"], settings["methods"])
    ranks.to_parquet(job.output("ranks.parquet"), index=False)
    sizes = [k * default_size(settings["n"]) for k in settings["size_multiples"]]
    summary = summarise(ranks, sizes, every_cell="experiment" in job.wildcards)
    summary.to_csv(job.output("summary.csv"), index=False, lineterminator="\n")
