"""The most that an unbent section carries, from its curve of axial force against strain.

It is an estimate of the force under which a path still starts: a path may not reach that peak.
"""

from fibersec.jit.functions import Kernel
from fibersec.solvers.bending import thresholds
from fibersec.solvers.bending.equilibrium import allow_interrupt, integrate
from fibersec.solvers.bending.strain_limit_sweep import pivot_of
from fibersec.solvers.model import Model

_SECTIONS = 55
"""Golden sections. They leave 1e-12 of the strain, which a peak with a corner needs."""


def _carried(model: Model, size: float, side: float) -> float:
    allow_interrupt(model)
    sums = integrate(model, 0.0, side * size, lateral=0.0)
    return side * sums.force


@Kernel
def peak_force(model: Model, side: float) -> float:
    """Within the strain limits, on one side: TENSION or COMPRESSION. The fibres must be fresh."""
    limit = min(side * pivot_of(model, 0.0, side).axial, thresholds.LARGEST_STRAIN)
    low, best, high, size, most = 0.0, 0.0, 0.0, 0.0, _carried(model, 0.0, side)
    while size < limit:
        before = size
        size += max(thresholds.GROWTH * before, thresholds.FIRST_STRAIN)
        size = size if size < limit else limit
        force = _carried(model, size, side)
        if force > most:
            low, best, most = before, size, force
        if best >= before:
            high = size
    for _ in range(_SECTIONS):
        far = low if best - low > high - best else high
        size = best + thresholds.GOLDEN_SECTION * (far - best)
        force = _carried(model, size, side)
        if force > most:
            best, size, most = size, best, force
        # The worse of the two points now bounds the search.
        if size < best:
            low = size
        else:
            high = size
    return side * most
