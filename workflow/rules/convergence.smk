# The article's Theorem 1.


rule converge:
    """The largest error of the scores, and whether the active features are kept, under one law."""
    output:
        outcomes=f"{RESULTS}/convergence/{{law}}.csv",
    log:
        f"{LOGS}/converge/{{law}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=convergence_minutes,
    params:
        **job(
            "converge.py",
            seed="seed",
            law="convergence/laws/{law}",
            sizes="convergence/sizes",
            method="convergence/method",
        ),
    shell:
        RUN
