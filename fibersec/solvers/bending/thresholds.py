"""Every tolerance and step rule of the fibre solver. docs/methods/fibre-solver.md uses these names.

None of them is fitted to tests: they set the cost and the precision of an answer, not its value.
"""

import math

GOLDEN_SECTION = (3.0 - math.sqrt(5.0)) / 2.0
"""The share of an interval at which a search for a peak cuts it."""

# Equilibrium of one state.

FORCE_TOLERANCE = 1e-8
"""The force out of balance, over the sum of the fibre forces' magnitudes. It is far below the
error of the strips, and far above round-off."""
EVENT_FORCE_TOLERANCE = 1e-10
"""The same at an event, whose strain could not otherwise be found to EVENT_REACHED."""
INNER_TOLERANCE_SHARE = 0.1
"""The search for the lateral curvature needs axial forces that are finer than its own goal."""
ROUND_OFF_STRAIN = 1e-18
"""An unloaded section has no force to compare with. The force of this strain counts as zero."""
LARGEST_STRAIN = 1.0
"""No structural material reaches 100%, so a search that gets here has no solution."""
MOST_ITERATIONS = 300
"""Enough bounded steps to reach LARGEST_STRAIN, and then to bisect down to round-off."""
LEAST_REACH = 2e-4
"""A Newton step may always change a strain by this much. It is about twice concrete's cracking
strain, so the step cannot pass over a whole branch of a law."""
AXIAL_REACH_SHARE = 0.03
"""The axial strain may also change by this share of the range of bending strain in the section."""
REACH_GROWTH = 0.05
"""A step may also grow with the strain reached, so that large strains take few iterations."""
LARGEST_LATERAL_RATE = 5.0
"""Limits d(lateral)/d(curvature), in depths over widths. It is unbounded where the path folds."""

# Laws at their limits.

LEAST_SPALLING_RANGE = 1e-12
"""A bar, or a strip without curvature, spalls over this strain. It avoids a division by zero."""

# Steps along the path.

GROWTH = 0.2
"""A step is at most this share of the curvature since the last reversal."""
GROWTH_WITH_HISTORY = 0.05
"""Smaller, because a law with history or spalling remembers the nodes only."""
FIRST_STRAIN = 1.5e-4
"""The first step's range of strain over the depth: about that at which concrete cracks."""
LARGEST_DRIFT = 0.25
"""A step is halved if its result is further from the tangent's prediction than this share of the
step's bending strain, because it may have left the loading branch."""
SMALLEST_STEP = 1e-7
"""Of the usual step. A jump that remains at this size is a true snap of the section."""
SPENT_MOMENT = 0.01
"""Of the peak. Plain concrete that has cracked through never crushes, so its path ends here."""
TAUT_STRAIN_SHARE = 0.05
"""Initial strains below this share of the bending strain leave no slack bar to take load later."""
FIRST_NODES, MOST_NODES = 256, 20_000
"""Room for the nodes of each leg. A usual path has 50; one with more than the most has stalled."""

# Events: cracking, yielding, crushing and rupture.

EVENT_REACHED = 1e-9
"""An event has occurred when its strain is within this share of the limit."""
EVENT_OVERSHOOT = 1e-12
"""Only round-off may take a node past an event."""
EVENT_AIM = 0.1 * EVENT_REACHED
"""The search aims this far short of the limit, so that it lands between the two bounds above."""
MOST_EVENT_ITERATIONS = 100
"""More than bisection needs to reach round-off."""
SAMPLE_OVERSHOOT = 1e-6
"""A state between nodes is solved only to FORCE_TOLERANCE, so it may be this far past a limit."""

# The peak and other points between nodes.

PEAK_CANDIDATE = 0.03
"""A local maximum within this share of the largest node may hide the true peak beside it."""
PEAK_PROBE = 1e-2
"""Of a step. The moment is tried this far before a node, to see whether it is still rising."""
PEAK_ITERATIONS = 16
"""Golden sections. They leave 0.05% of a step, and far less of the moment at a smooth peak."""
POINTS_NEAR_PEAK = 33
"""A moment just under a local peak is reached only between two nodes, so these points are added."""
CURVATURE_TOLERANCE = 1e-11
"""Relative, for the curvature at a given moment. It keeps the moment within FORCE_TOLERANCE."""
SAME_CURVATURE = 1e-8
"""A curvature within this share of the path's last is the last, as when a user copies it."""
SAME_MOMENT_SHARE, SAME_MOMENT = 1e-3, 1.0
"""Moments that differ by less than this share, plus this many N mm, agree to the strips' error."""
UNLOADING_STRAIN = 1e-8
"""A fibre is unloaded by this much to find its unloading slope: more than a finite difference."""
UNLOADING_TOLERANCE = 1e-3
"""The error allowed in one step of a trial unloading, as a share of the energy returned so far."""
UNLOADING_AIM = 0.7
"""The next step aims at this share of the allowed error, so that few steps are refused."""
UNLOADING_STEP_CHANGE = (0.1, 2.0)
"""The least and greatest ratio of a step to the last, since a corner makes the aim unreliable."""

# Envelopes.

LAW_SAMPLES, LEAST_SAMPLED_SHARE = 4000, 1e-7
"""A law is checked for softening at strains 0.4% apart, from this share of each limit upward."""
LAST_SAMPLED_SHARE = 1 - 1e-9
"""The last sample is inside the limit, where the law is still defined."""
STRESS_ROUND_OFF = 1e-12
"""A fall of stress by less than this share is round-off, not softening."""
STRAIN_ROUND_OFF = 1e-15
"""Two limits whose axial strains differ by less than this are met together."""
UNBOUNDED_STRAIN = 0.9 * LARGEST_STRAIN
"""An axial capacity at such a strain was set by LARGEST_STRAIN, not by a material."""
FORCE_BISECTIONS = 45
"""These find the largest axial force to 3e-14 of its bracket."""
