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
    kept = successes(pd.concat(map(pd.read_parquet, job.inputs)), job.settings["n"])
    origin = job.origin(*job.inputs)
    write_table(job, "comparison", comparison_table(kept, job.settings), origin)
    write_figure(job, "comparison", comparison_figure(kept, job.settings))
    facts = comparison_facts(kept, job.settings) | {"origin": origin}
    write_json(facts, job.output("facts/comparison.json"))
