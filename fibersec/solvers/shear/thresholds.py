"""The tolerances and iteration rules of the layered solver. Those of stepping are in
`solvers/continuation.py`, and docs/methods/layered-solver.md uses the same names.

None of them is fitted to tests: they set the cost and the precision of an answer, not its value.
"""

# Equilibrium.

FORCE_TOLERANCE = 1e-6
"""The section's forces out of balance, over the sum of the magnitudes of all forces in it."""
STRESS_TOLERANCE = 3e-8
"""A layer's transverse stress out of balance, over its own stresses."""
LEAST_STRESS, LEAST_FORCE = 1e-3, 1e-3
"""In MPa and N. They are added to those scales, which are zero in an unloaded layer or section."""
AXIAL_STRESS_SHARE = 1e-3
"""Of a layer's longitudinal stress, in its scale: this covers the round-off that it causes."""
PROFILE_TOLERANCE = 1e-5
"""A layer's departure from its share of the shear, over the mean shear stress."""
FLOW_TOLERANCE = 0.004
"""The share of the shear that may lie in other layers than the state's own flow puts it in. It
does not affect equilibrium, and moves a capacity by about as much."""
FLOW_ITERATIONS, FLOW_TOLERANCE_GROWTH = 20, 1.2
"""A layer that cracks may lose the shear that cracked it, and then no state has exactly its own
flow. After so many iterations, the tolerance grows by this factor in each, until one is met."""
DOUBTFUL_FLOW = 0.03
"""A peak is in doubt if a state before it had more than this share of its shear misplaced."""
CONTROL_TOLERANCE = 0.01
"""Of a step. Any state on the path will do, so the step need not have its exact length."""
SPLIT_STRAIN = 0.15
"""A layer with no tension left finds no transverse balance. Past this strain it has split, and
carries nothing. This happens only after the peak."""
LEAST_STRAIN = 1e-12
"""A strain below this is zero: a secant modulus cannot be read from it."""

# Newton's method.

DIFFERENCE, RESERVE_DIFFERENCE = 1e-7, 1e-6
"""Finite differences: a share of the layer's strains, and MPa of reserve. They are near the square
root of round-off, where the error is least."""
LEAST_DIFFERENCE = 1e-4
"""Of the usual difference. Round-off then still leaves a tangent five digits."""
STALE_TANGENT = 0.01
"""A layer's tangent is found again when its strains have moved by this share."""
GOOD_PROGRESS = 0.25
"""All tangents are found again if an iteration leaves more than this share of the error."""
LEAST_MODULUS = 1e-3
"""In MPa. A layer that carries nothing keeps this stiffness, so that its equations are regular."""
LEAST_REACH, REACH_SHARE = 1e-4, 0.5
"""An iteration changes a strain by at most the first, about the cracking strain, plus the second
times the strain reached. So it finds the nearest equilibrium, and not a distant one."""
LARGEST_STRAIN = 1.0
"""No structural material reaches 100%, so an iteration that gets here has no solution."""
SMOOTH_ITERATIONS, SNAP_ITERATIONS = 8, 100
"""A smooth step takes about five. A snap takes a few for each layer that it passes through."""

# Damping: the share of the secant stiffness that is added to the tangent.

FIRST_DAMPING = 0.02
"""Where there was none. It is about the hardening ratio of steel, the softest stable branch."""
DAMPING_GROWTH, DAMPING_DECAY = 2.0, 0.25
"""It grows while the matrix is unstable or the iterations oscillate, and otherwise decays."""
STABILITY_MARGIN = 1.3
"""Times the damping that is just enough, which would leave the matrix nearly singular."""
MOST_DAMPING = 1e3
"""No law softens this much more steeply than its secant, other than by a jump."""
OSCILLATION = 0.5
"""An iteration oscillates if it takes back more than this share of the one before."""
RELAXATION_RECOVERY = 1.3
"""The shear flow's update is halved when it oscillates, and otherwise grows back by this factor."""

# The deformation that is controlled.

LONGEST_LEVER = 0.3
"""Of the height. With this lever, curvature and shear strain count about equally at failure."""
NO_MOMENT = 1e-4
"""Of the height times the sum of all forces. A smaller moment is zero, and has no sign."""
