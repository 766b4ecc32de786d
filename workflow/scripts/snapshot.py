import sys
from pathlib import Path

from dcsis.errors import InputError
from dcsis.replication.pipeline.snapshot import refresh

if __name__ == "__main__":
    try:
        refresh(Path(sys.argv[1]))
    except InputError as error:
        sys.exit(f"Error: {error}")
