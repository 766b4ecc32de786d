"""The quick study on a real one-node Slurm, which this test starts on loopback and stops."""

import contextlib
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pytest
from project import QUICK, Project

pytestmark = [pytest.mark.slurm, pytest.mark.workflow]
CLIENTS = ["sacct", "sacctmgr", "sbatch", "scancel", "scontrol", "sinfo", "squeue", "srun"]
CONFIGURATION = """
ClusterName=dcsis-test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=test Nodes={host} Default=YES State=UP
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, what):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, f"{what} did not start"
        time.sleep(0.2)


@contextlib.contextmanager
def daemon(home, *command):
    environment = os.environ | {"SLURM_CONF": str(home / "slurm.conf")}
    with subprocess.Popen(list(map(str, command)), env=environment) as process:
        try:
            yield
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(20)
            process.kill()


@pytest.fixture
def cluster():
    """A folder of Slurm's commands, each bound to this cluster's own configuration.

    The executor removes SLURM_CONF from the environment. Setting it again in a wrapper spares the
    test from writing to Slurm's default path.
    """
    missing = [
        name for name in ["munged", "slurmctld", "slurmd", *CLIENTS] if not shutil.which(name)
    ]
    assert not missing and os.geteuid() == 0, "this test needs root, Slurm and munge"
    with contextlib.ExitStack() as stack:
        # A short path, since that of a socket is limited.
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm")))
        home.chmod(0o755)
        for name in ("state", "spool", "bin"):
            (home / name).mkdir()
        host, ports = socket.gethostname().partition(".")[0], [free_port(), free_port()]
        (home / "slurm.conf").write_text(CONFIGURATION.format(host=host, ports=ports, home=home))
        for name in CLIENTS:
            wrapper = home / "bin" / name
            wrapper.write_text(
                f'#!/bin/sh\nSLURM_CONF={home}/slurm.conf exec {shutil.which(name)} "$@"\n'
            )
            wrapper.chmod(0o755)
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o600)
        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "seed")]
        socket_option = f"--socket={home}/munge.socket"
        stack.enter_context(
            daemon(home, "munged", "--foreground", "--force", socket_option, *files)
        )
        wait_for((home / "munge.socket").exists, "munged")
        stack.enter_context(daemon(home, "slurmctld", "-D"))
        stack.enter_context(daemon(home, "slurmd", "-D"))
        state = [home / "bin/sinfo", "--noheader", "--format=%T"]
        wait_for(lambda: subprocess.run(state, capture_output=True).stdout == b"idle\n", "the node")
        stack.callback(subprocess.run, [home / "bin/scancel", "--partition=test"], timeout=60)
        yield home / "bin"


def test_the_cluster_gives_the_bytes_of_a_local_run(cluster, tmp_path):
    project = Project.fresh(tmp_path / "project")
    X = np.random.default_rng(0).normal(size=(150, 2500))
    np.save(project / "X.npy", X)
    np.savetxt(project / "y.csv", X[:, 7] + X[:, 2400] ** 2, header="y", comments="")
    entry = {"name": "wide", "path": "X.npy", "response_file": "y.csv", "response": "y"}
    entry |= {"fdr": 0.05, "n_jobs": 2}
    project.snakemake(*QUICK, project.configured({"datasets": [entry]})[1])
    split = project.configured({"datasets": [entry | {"shards": 3}], "block_size": 7})[1]
    project.environment["PATH"] = f"{cluster}{os.pathsep}{os.environ['PATH']}"
    output = project.run(
        "snakemake",
        *("--profile", "profiles/slurm", *QUICK, split, "--config", "folder=cluster"),
        # This Slurm keeps no accounts, so the default, sacct, would wait for ever.
        *("--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", 2),
        *("--seconds-between-status-checks", 2, "--slurm-no-account"),
    )
    assert output.count("has been submitted with SLURM jobid") > 50
    digests = project.digests("cluster")
    for shard in (1, 2, 3):
        del digests[f"results/realdata/wide/dcsis/shards/{shard}.npz"]
    assert digests == project.digests("quick")
    assert (project / "cluster/results/simulation/study/autoregressive-n80-p60-rho0.5/1-7").is_dir()
