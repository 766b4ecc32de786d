# Draw the replicates and screen them. `job` is described in common/setup.smk.

# A part is one design, or all those of a small experiment.
BLOCK = "{experiment}/{part}/{first}-{last}"


rule generate:
    """Seeds, coefficients, responses and matrix checksums of a block of replicates."""
    input:
        matrices=block_matrices,
    output:
        data=f"{RESULTS}/simulation/{BLOCK}/data.npz",
    log:
        f"{LOGS}/generate/{BLOCK}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=block_memory,
        runtime=block_minutes,
    params:
        **job(
            "generate.py",
            seed="seed",
            designs="experiments/{experiment}/parts/{part}",
            models="experiments/{experiment}/models",
            signs="experiments/{experiment}/signs",
        ),
    shell:
        RUN


rule screen:
    """The ranks that one method gives the active features in a block of replicates."""
    input:
        data=rules.generate.output.data,
        matrices=block_matrices,
    output:
        ranks=f"{RESULTS}/simulation/{BLOCK}/ranks/{{method}}.npz",
    log:
        f"{LOGS}/screen/{BLOCK}/{{method}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=block_memory,
        runtime=block_minutes,
    params:
        **job(
            "screen.py",
            designs="experiments/{experiment}/parts/{part}",
            models="experiments/{experiment}/models",
            method="experiments/{experiment}/methods/{method}",
        ),
    shell:
        RUN


rule calibrate:
    """True and false discoveries of the cutoffs, in one scenario at one n."""
    output:
        found=f"{RESULTS}/simulation/calibration/{{case}}.csv",
    log:
        f"{LOGS}/calibrate/{{case}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=calibration_minutes,
    params:
        **job(
            "calibrate.py",
            seed="seed",
            case="calibration/cases/{case}",
            method="calibration/method",
        ),
    shell:
        RUN
