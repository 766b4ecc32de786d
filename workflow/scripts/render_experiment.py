import pandas as pd

from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render.experiment import experiment_facts, experiment_table
from dcsis.replication.render.table_files import write_table


def run(job: Job) -> None:
    ranks, settings = pd.read_parquet(job.input.ranks), job.settings["experiment"]
    write_table(job.output.table, experiment_table(ranks, settings), job.origin(job.input.ranks))
    write_json(experiment_facts(ranks, settings), job.output.facts)
