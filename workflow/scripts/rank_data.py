import numpy as np

from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.realdata.ranking import rank_data
from dcsis.replication.realdata.sources import load_data


def run(job: Job) -> None:
    shards = [dict(np.load(path)) for path in job.input.shards]
    is_example = "code" in job.settings["source"]
    ranking, about = rank_data(lambda: load_data(job.settings, job.threads), shards, is_example)
    ranking.insert(0, "method", job.wildcards["method"])
    ranking.to_parquet(job.output.ranking, index=False)
    write_json(about, job.output.screening)
