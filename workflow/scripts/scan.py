import numpy as np

from dcsis.replication.pipeline.job import Job
from dcsis.replication.realdata.ranking import scan_shard
from dcsis.replication.realdata.sources import load_data


def run(job: Job) -> None:
    shard, count = int(job.wildcards["shard"]), job.settings["shards"]
    arrays = scan_shard(lambda: load_data(job.settings, job.threads), shard, count)
    np.savez(job.output.arrays, allow_pickle=False, **arrays)
