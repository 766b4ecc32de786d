from dcsis.replication.pipeline.job import Job
from dcsis.replication.render.article import article_tables, upright_table1
from dcsis.replication.render.table_files import write_table
from dcsis.replication.study.metrics import read_cells


def run(job: Job) -> None:
    cells, study = read_cells(job.input.summary), job.settings["study"]
    origin, for_report = job.origin(job.input.summary), {"table1": upright_table1(cells, study)}
    for name, table in article_tables(cells, study).items():
        write_table(getattr(job.output, name), table, origin, for_report.get(name))
