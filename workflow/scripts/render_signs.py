from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render.signs import signs_facts, signs_table
from dcsis.replication.render.table_files import write_table
from dcsis.replication.study.metrics import read_cells


def run(job: Job) -> None:
    summaries, agreements = job.input.summaries, job.input.agreements
    main, other = map(read_cells, agreements)
    table = signs_table(*map(read_cells, summaries), main, job.settings["signs"])
    write_table(job.output.table, table, job.origin(*summaries, agreements[0]))
    write_json(signs_facts(main, other, job.settings["signs"]), job.output.facts)
