import json
import sys
from pathlib import Path

from dcsis.errors import InputError
from dcsis.replication.provenance.manifest import write_manifest

if __name__ == "__main__":
    folder, run, *outputs = sys.argv[1:]
    try:
        write_manifest(Path(folder), map(Path, outputs), json.loads(run))
    except InputError as error:
        sys.exit(f"Error: {error}")
