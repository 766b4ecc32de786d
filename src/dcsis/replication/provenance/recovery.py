"""Clear away what a killed run or a damaged disk has left."""

from pathlib import Path

from dcsis.errors import InputError
from dcsis.replication.provenance.manifest import MANIFEST, read_manifest
from dcsis.replication.provenance.records import RECORDS, is_intact


def discard_damaged(folder: Path) -> list[Path]:
    """Delete drafts, and outputs that differ from their records. No other file is touched."""
    damaged = [p for part in ("results", "paper") for p in (folder / part).rglob(".*.partial.*")]
    records = (folder / RECORDS).rglob("[!.]*.json")
    names = {
        path.relative_to(folder / RECORDS).as_posix().removesuffix(".json") for path in records
    }
    try:
        names |= set(read_manifest(folder / MANIFEST)["outputs"])
    except InputError:
        damaged += filter(Path.exists, [folder / MANIFEST])
    damaged += [
        folder / n for n in sorted(names) if (folder / n).exists() and not is_intact(folder, n)
    ]
    for path in damaged:
        path.unlink()
    return damaged
