"""Time fibersec beside its peers, on the same work, in one run.

Arguments choose benchmarks by a part of their name. A benchmark is a function that yields Rows.
"""

import sys

import batches
import bending
import columns
import everyday
import laws
import meshed
import profiling
import shear
import shear_methods
import starting

BENCHMARKS = [bending.curves, bending.built_curve, bending.cyclic, bending.envelopes, shear.layered]
BENCHMARKS += [meshed.concreteproperties, laws.stranger, laws.fibre_evaluation, starting.start_up]
BENCHMARKS += [batches.jobs, batches.scaling, shear.plane_stress]
BENCHMARKS += [everyday.single_calls, everyday.many_sections, everyday.threads]
BENCHMARKS += [shear_methods.shear_methods]
BENCHMARKS += [columns.confined_pier, columns.load_combinations]

if __name__ == "__main__":
    print(f"{'':42}{'fibersec':>11}{'peer':>12}{'ratio':>8}{'target':>8}")
    for benchmark in BENCHMARKS:
        if any(word in benchmark.__name__ for word in sys.argv[1:] or [""]):
            for work, peer, (ours, theirs), target, note, call in benchmark():
                verdict = "" if theirs / ours >= target else "MISS"
                print(
                    f"{work:42}{ours * 1e3:8.3f} ms{theirs * 1e3:9.3f} ms{theirs / ours:8.3g}"
                    f"{target:8.3g} {verdict:4} {peer} {note}",
                    flush=True,
                )
                if verdict and call:
                    print(f"    {profiling.profile(call)}", flush=True)
