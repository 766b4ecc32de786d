import pandas as pd

from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render.comparison import (
    comparison_facts,
    comparison_figure,
    comparison_table,
)
from dcsis.replication.render.style import write_figure
from dcsis.replication.render.table_files import write_table
from dcsis.replication.study.contrasts import successes


def run(job: Job) -> None:
    settings = job.settings["comparison"]
    kept = successes(pd.concat(map(pd.read_parquet, job.input.ranks)), settings["n"])
    origin = job.origin(*job.input.ranks)
    write_table(job.output.table, comparison_table(kept, settings), origin)
    write_figure(job.output.figure, comparison_figure(kept, settings))
    facts = comparison_facts(kept, settings) | {"origin": origin}
    write_json(facts, job.output.facts)
