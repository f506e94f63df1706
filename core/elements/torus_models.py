"""The shell of a torus coupling as a solid at finite strain."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import SolverError
from ..progress import Monitor
from ..solid.material import Solid
from ..solid.path import Drive, Path, State
from ..solid.section import Section

LARGEST_STRIDE = 0.25  # rad of twist of the half that is solved


@dataclass(frozen=True)
class Meridian:
    """Bends a rectangle (thickness, arc length from the equator) into the half of the shell."""

    outer_radius: float
    radius: float
    thickness: float
    convex: bool

    def __call__(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rho, angle = self.radius + x - self.thickness / 2, y / self.radius
        across = rho * np.cos(angle)
        return self.outer_radius - self.radius + across if self.convex else self.outer_radius - across, rho * np.sin(
            angle
        )


class Shell:
    """Half of it is solved: the equator neither moves along the axis nor turns."""

    def __init__(self, meridian: Meridian, solid: Solid, speed: float, density: float, monitor: Monitor) -> None:
        arc = math.pi * meridian.radius / 2
        longest = min(arc / 2, 2.5 * math.sqrt(meridian.radius * meridian.thickness)) / density
        section = Section(
            (((0.0, meridian.thickness), (0.0, arc), solid),),
            half=True,
            mapping=meridian,
            plates=False,
            longest=longest,
        )
        self.path, self._monitor = Path(section, density, twists=True), monitor
        self.state = self.path.rest(monitor)
        self.stiffness = self.state.tangent / 2
        self.spin_to(speed)

    @property
    def twist(self) -> float:
        return 2 * self.state.drive.twist

    def spin_to(self, speed: float) -> State:
        """In rad/s, at the present twist."""
        return self._go(self.state.drive._replace(spin=speed**2))

    def twist_to(self, twist: float) -> State:
        start = self.state.drive.twist
        for half in np.linspace(start, twist / 2, 1 + math.ceil(abs(twist / 2 - start) / LARGEST_STRIDE))[1:].tolist():
            self._go(self.state.drive._replace(twist=half))
        return self.state

    def torque_to(self, torque: float) -> State:
        for _ in range(30):
            step = 2 * (torque - self.state.torque) / self.state.tangent
            if self.state.tangent <= 0 or self.twist + step > math.pi:
                break
            if abs(step) <= 1e-6 * self.twist:
                return self.state
            self.twist_to(self.twist + min(step, 2 * LARGEST_STRIDE))
        raise SolverError("the torque cannot be reached within half a turn")

    def _go(self, drive: Drive) -> State:
        if drive != self.state.drive:
            self.state = self.path.advance(self.state, drive, self._monitor)
        return self.state
