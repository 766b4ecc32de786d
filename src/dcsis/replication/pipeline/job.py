"""What a workflow script is given."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Job:
    rule: str
    settings: dict[str, Any]
    wildcards: dict[str, str]
    folder: Path
    inputs: list[Path]
    # For each output, the draft to write. Drafts take their outputs' place once the job succeeds.
    drafts: dict[Path, Path]

    def input(self, ending: str = "") -> Path:
        """The one input whose path ends so."""
        (path,) = self.inputs_ending(ending)
        return path

    def inputs_ending(self, ending: str) -> list[Path]:
        return [path for path in self.inputs if path.as_posix().endswith(ending)]

    def output(self, ending: str = "") -> Path:
        """Where to write the one output whose path ends so."""
        (path,) = [draft for path, draft in self.drafts.items() if path.as_posix().endswith(ending)]
        return path

    def origin(self, *inputs: Path) -> dict[str, Any]:
        """The rule and data files that a table or figure names as its source."""
        files = [path.relative_to(self.folder).as_posix() for path in inputs]
        return {"rule": self.rule, "files": files}


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())


def write_json(value: Any, path: Path) -> None:
    text = json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False, default=_plain)
    path.write_bytes(f"{text}\n".encode())


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} cannot be written as JSON")
