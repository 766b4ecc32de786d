import sys
from pathlib import Path

from dcsis.replication.provenance.recovery import discard_damaged

if __name__ == "__main__":
    for path in discard_damaged(Path(sys.argv[1])):
        print(f"Discarded {path}")
