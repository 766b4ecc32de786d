"""The library and the command outside the checkout, without the workflow's packages."""

import subprocess
import sys
import venv

import pytest
from guide import ROOT, code_blocks, follow

pytestmark = pytest.mark.install


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr[-4000:]
    return done.stdout


@pytest.fixture(scope="module")
def commands(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed(commands, source, tmp_path):
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
        (target,) = tmp_path.glob("*.whl")
    run(commands / "pip", "uninstall", "--yes", "dcsis")
    run(commands / "pip", "install", "--constraint", ROOT / "requirements.lock", target)
    assert not {"snakemake", "pygam", "typst"} & set(run(commands / "pip", "list").split())

    examples = "\n".join(code_blocks("README.md", "python"))
    output = run(
        commands / "python", "-I", "-c", f"{examples}\nprint(dcsis.__file__)", cwd=tmp_path
    )
    assert "site-packages" in output.splitlines()[-1]
    ranking = run(
        commands / "dcsis", "screen", "diabetes.csv", "--response", "target", cwd=tmp_path
    )
    assert ranking.splitlines()[1].startswith("s5,")
    follow("docs/tutorial-data.md", tmp_path, commands)
    assert "dcsis_plus" in run(commands / "dcsis", "methods", cwd=tmp_path)
