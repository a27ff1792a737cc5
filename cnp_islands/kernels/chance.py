"""Random numbers for compiled code, from a record with the unsigned field `random`."""

import numpy as np

from cnp_islands.kernels.jit import inlined
from cnp_islands.kernels.types import Record

EXPONENTIAL = -np.log((np.arange(1024) + 0.5) / 1024)  # quantiles: a table is quicker than a logarithm


@inlined
def random_bits(source: Record) -> int:
    """63 bits of xorshift64*."""
    bits = source.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    source.random = bits
    return np.int64(bits * np.uint64(0x2545F4914F6CDD1D) >> np.uint64(1))  # type: ignore[return-value]


@inlined
def below(bits: int, bound: int) -> int:
    """A number below `bound`, from the top 31 bits."""
    return np.uint32((bits >> 32) * bound >> 31)  # type: ignore[return-value]
