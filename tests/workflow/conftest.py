import fcntl
import shutil

import pytest
from project import QUICK, SMALL, Project


def finished_run(factory, name, arguments):
    """A project that has been run once, by whichever of pytest's processes asked first."""
    home = factory.getbasetemp()
    home = home.parent if home.name.startswith("popen-") else home
    with (home / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (home / f"{name}.txt").exists():
            shutil.rmtree(home / name, ignore_errors=True)
            project = Project.fresh(home / name)
            (home / f"{name}.txt").write_text(project.snakemake(*arguments(project)))
    project = Project(home / name)
    project.output = (home / f"{name}.txt").read_text()
    return project


@pytest.fixture(scope="session")
def quick_run(tmp_path_factory):
    """The quick workflow, run with no git and without any public data set."""
    return finished_run(tmp_path_factory, "my project", lambda _: QUICK)


@pytest.fixture
def quick(quick_run, tmp_path):
    """A copy of that finished run, to edit."""
    return quick_run.copy(tmp_path / "copy")


@pytest.fixture(scope="session")
def small_run(tmp_path_factory):
    return finished_run(tmp_path_factory, "small", lambda project: project.configured(SMALL))


@pytest.fixture
def small(small_run, tmp_path):
    return small_run.copy(tmp_path / "copy")


@pytest.fixture
def fresh(small):
    """No results, but compiled kernels."""
    shutil.rmtree(small / "small")
    shutil.rmtree(small / ".snakemake")
    return small
