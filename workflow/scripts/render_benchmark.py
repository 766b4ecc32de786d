from dcsis.replication.benchmark.summary import read_scores
from dcsis.replication.pipeline.job import Job, write_json
from dcsis.replication.render import benchmark
from dcsis.replication.render.style import write_figure
from dcsis.replication.render.table_files import write_table


def run(job: Job) -> None:
    settings, origin = job.settings["benchmark"], job.origin(job.input.summary)
    summary, real = read_scores(job.input.summary), read_scores(job.input.real)
    cells = benchmark.headline(summary, settings)
    write_table(job.output.table, benchmark.benchmark_table(cells), origin)
    write_figure(job.output.figure, benchmark.benchmark_figure(cells))
    write_table(job.output.sizes, benchmark.sizes_table(summary, cells), origin)
    by_dataset = benchmark.datasets_table(real, cells)
    write_table(job.output.datasets, by_dataset, job.origin(job.input.real))
    facts = benchmark.benchmark_facts(cells, real, settings)
    write_json(facts | {"origin": origin}, job.output.facts)
