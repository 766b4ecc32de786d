"""Seeds come from names, so that order, blocks and cores play no part in any result."""

import hashlib

import numpy as np


def seed_for(master: int, *names: object) -> int:
    """The first 63 bits of the SHA-256 of the names, joined by slashes.

    >>> seed_for(2012, "predictors", "n=200", "p=2000", "rho=0.5", 1)
    5614438531942508597
    """
    digest = hashlib.sha256("/".join(map(str, (master, *names))).encode()).digest()
    return int.from_bytes(digest[:8], "big") >> 1


def generator(seed: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(int(seed)))
