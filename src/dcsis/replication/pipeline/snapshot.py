"""The committed copy of the results: refresh it, or compare a run with it."""

import shutil
from pathlib import Path

from dcsis.errors import InputError
from dcsis.replication.pipeline.config import read_config
from dcsis.replication.provenance.manifest import MANIFEST, Manifest, read_manifest
from dcsis.replication.provenance.records import sha256

SNAPSHOT = Path("snapshot")
COPIED = (
    "results/summary.csv",
    "paper/paper.pdf",
    "paper/figures/agreement.svg",
    "paper/figures/comparison.svg",
)
# These hold ranks, counts or rounded numbers, which are the same on every machine.
_EXACT = ("summary.csv", "agreement.csv", ".tex")
_NEEDS_EXAMPLE_4 = ("cardiomyopathy", "figure1", "paper.pdf", "notebooks/realdata")


def refresh(folder: Path) -> None:
    manifest = read_manifest(folder / MANIFEST)
    if manifest["config"] != read_config(["config.yaml"]) or not _has_example_4(manifest):
        raise InputError("The snapshot is of a whole run of config.yaml, with Example 4.")
    SNAPSHOT.mkdir(exist_ok=True)
    for name in (*COPIED, MANIFEST):
        shutil.copyfile(folder / name, SNAPSHOT / Path(name).name)


def differences(manifest: Manifest) -> tuple[dict[str, str], list[str]]:
    """The outputs that differ from the snapshot's, and what could not be compared."""
    theirs = read_manifest(SNAPSHOT / "manifest.json")
    found, notes = {}, []
    for name in COPIED:
        copy = SNAPSHOT / Path(name).name
        if not copy.exists() or sha256(copy) != theirs["outputs"][name]["sha256"]:
            found[copy.as_posix()] = "is not the file that the snapshot's manifest lists"
    names = {*theirs["outputs"], *manifest["outputs"]}
    if not _has_example_4(manifest):
        names = {name for name in names if not any(part in name for part in _NEEDS_EXAMPLE_4)}
        notes.append("Example 4 was not run, so its outputs and the PDF were not compared.")
    # Blocks can be cut differently; the ranks in them are compared through the summaries.
    names = {name for name in names if not name.startswith("results/simulation/")}
    same_machine = all(manifest[key] == theirs[key] for key in ("cpu", "system"))
    for name in sorted(names):
        ours, other = manifest["outputs"].get(name), theirs["outputs"].get(name)
        if not ours or not other:
            found[name] = f"is only in {'this run' if ours else 'the snapshot'}"
        elif name.endswith(_EXACT) or (same_machine and name in COPIED):
            if ours["sha256"] != other["sha256"]:
                found[name] = "differs from the snapshot"
        elif name in COPIED and (ours["code"], ours["sources"]) != (
            other["code"],
            other["sources"],
        ):
            found[name] = "was made from other code or prose than the snapshot's"
    if not same_machine:
        notes.append(
            f"The snapshot was made on {theirs['cpu']}, so the PDF and figures were compared by "
            "their code and numbers, not byte for byte."
        )
    return found, notes


def _has_example_4(manifest: Manifest) -> bool:
    return "paper/figures/figure1.svg" in manifest["outputs"]
