"""The committed copy of the results: refresh it, or compare a run with it."""

import shutil
from pathlib import Path

from dcsis.errors import InputError
from dcsis.replication.pipeline.config import read_config
from dcsis.replication.pipeline.console import SECONDS
from dcsis.replication.pipeline.fetching import SOURCES, missing
from dcsis.replication.pipeline.job import logged_seconds, write_json
from dcsis.replication.project import actual
from dcsis.replication.provenance.manifest import MANIFEST, Manifest, read_manifest
from dcsis.replication.provenance.records import sha256

COPIED = (
    "results/summary.csv",
    "paper/paper.pdf",
    "paper/figures/agreement.svg",
    "paper/figures/comparison.svg",
    "paper/figures/benchmark.svg",
)
# These hold ranks, counts or rounded numbers, which are the same on every machine.
_EXACT = ("summary.csv", "agreement.csv", ".tex")


def refresh(folder: Path) -> None:
    manifest = read_manifest(folder / MANIFEST)
    if manifest["config"] != read_config(["config.yaml"]) or missing(folder / SOURCES):
        raise InputError("The snapshot is of a whole run of config.yaml, with every data set.")
    snapshot = actual("snapshot")
    snapshot.mkdir(exist_ok=True)
    for name in (*COPIED, MANIFEST):
        shutil.copyfile(folder / name, snapshot / Path(name).name)
    seconds = {
        log.relative_to(folder).as_posix(): round(logged_seconds(log, "Processor") or 0, 1)
        for log in sorted(folder.glob("results/logs/**/*.log"))
    }
    write_json({name: value for name, value in seconds.items() if value}, actual(SECONDS))


def differences(manifest: Manifest) -> tuple[dict[str, str], list[str]]:
    """The outputs that differ from the snapshot's, and what could not be compared."""
    theirs = read_manifest(actual("snapshot/manifest.json"))
    found, notes = {}, []
    for name in COPIED:
        copy = f"snapshot/{Path(name).name}"
        if not actual(copy).exists() or sha256(actual(copy)) != theirs["outputs"][name]["sha256"]:
            found[copy] = "is not the file that the snapshot's manifest lists"
    names = {*theirs["outputs"], *manifest["outputs"]}
    if len({each["outputs"].get(SOURCES, {}).get("sha256") for each in (manifest, theirs)}) > 1:
        names -= _descendants(SOURCES, manifest) | _descendants(SOURCES, theirs)
        # The stand-ins need no download, but are prepared only in place of those that do.
        names = {name for name in names if not name.startswith("results/data/")}
        notes.append("Data sets are missing, so what needs them, like the PDF, was not compared.")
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


def _descendants(name: str, manifest: Manifest) -> set[str]:
    found, count = {name}, 0
    while len(found) > count:
        count = len(found)
        for other, record in manifest["outputs"].items():
            if found.intersection([*record["inputs"], *record.get("after", [])]):
                found.add(other)
    return found
