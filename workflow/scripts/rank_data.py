from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.realdata.ranking import rank_data
from dcsis.replication.realdata.sources import load_data


def run(job: Job) -> None:
    ranking, about = rank_data(lambda: load_data(job.settings), job.settings)
    ranking.to_parquet(job.output(".parquet"), index=False)
    write_json(about, job.output(".json"))
