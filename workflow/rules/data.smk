# Public data sets. Each is one file in src/dcsis/replication/datasets/.

SOURCES = (FOLDER / fetching.SOURCES).as_posix()


checkpoint fetch:
    """Find or download every data set by its checksums, or say why it cannot be had."""
    output:
        sources=SOURCES,
    log:
        f"{LOGS}/fetch.log",
    priority: 10
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        **job(
            "fetch.py",
            datasets="sources",
            if_unavailable="if_unavailable",
            noted={"attempt": fetching.attempt(PLAN["sources"], FOLDER)},
        ),
    shell:
        RUN


rule prepare:
    """A data set's features and response as arrays, which load at once."""
    input:
        after=lambda wildcards: after_fetch(wildcards.dataset),
    output:
        data=f"{RESULTS}/data/{{dataset}}.npz",
    log:
        f"{LOGS}/prepare/{{dataset}}.log",
    priority: 5
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        **job("prepare.py", dataset="public/{dataset}"),
    shell:
        RUN
