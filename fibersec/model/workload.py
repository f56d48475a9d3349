"""Refusing an analysis whose options, each allowed alone, multiply to hours of work."""

from fibersec.model.section import Section
from fibersec.parameters.base import Parameters
from fibersec.parameters.size_limits import at_most


def check_workload(section: Section, method: Parameters) -> None:
    """Options count by their usual names, whoever wrote the method."""
    options, states = vars(method), 1
    for name in ("steps", "points", "angles", "segments"):
        if type(count := options.get(name)) is int:
            states *= count
    if type(curvatures := options.get("curvatures")) is tuple:
        states = len(curvatures)
    at_most(states, "states in an analysis")
    layers = own if type(own := options.get("layers")) is int else section.layers
    at_most(states * (layers + section.bar_count), "fibres times states")


def check_mesh_workload(elements: float, layers: int, step: float, openings: int) -> None:
    """The iterations in a step grow with the layers, because a crack runs from one to the next."""
    at_most(openings, "openings")
    at_most(elements * layers / step, "elements times layers over step")
