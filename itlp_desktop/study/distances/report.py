"""What a planner should know about a network: where it is broken, and who lies far from it."""

from dataclasses import dataclass
from typing import Literal, get_args

from itlp_desktop.data.dataset import Geometries
from itlp_desktop.study.units import counted, km, listed

Mode = Literal["road", "rail"]
PlaceKind = Literal["zone", "site", "customer", "depot", "satellite", "central depot"]


@dataclass(frozen=True)
class Snap:
    """Where a place meets the network."""

    kind: PlaceKind
    position: int
    name: str
    lonlat: tuple[float, float]
    on_line: tuple[float, float]
    connector_km: float


@dataclass(frozen=True, eq=False)
class NetworkReport:
    mode: Mode
    part_count: int
    detached_lines: Geometries
    """The lines outside the main part, which is the longest, in longitude and latitude."""
    detached_km: float
    far_snaps: tuple[Snap, ...]
    """Farthest first."""
    cut_off: tuple[Snap, ...]
    """The places whose nearest line is not in the main part."""
    no_way_in: tuple[Snap, ...] = ()
    """Places on the main part that one-way streets keep vehicles from reaching."""
    no_way_out: tuple[Snap, ...] = ()
    """And those that they keep vehicles from leaving."""

    @property
    def messages(self) -> list[str]:
        messages = []
        if self.part_count > 1:
            messages.append(
                f"The {self.mode} network has {self.part_count:,} unconnected parts; "
                f"{km(self.detached_km)} of line lie outside the main one."
            )
        if self.cut_off:
            messages.append(
                f"Cut off from the main {self.mode} network: "
                f"{listed([snap.name for snap in self.cut_off])}. "
                "If the gaps are not real, raise the join tolerance, connect to the main "
                "network only, or mend the lines."
            )
        for trapped, way in ((self.no_way_in, "no way to"), (self.no_way_out, "no way back from")):
            if trapped:
                names = listed([f"{snap.kind} {snap.name}" for snap in trapped])
                messages.append(
                    f"One-way streets leave {way} {names}. Correct the direction of the streets "
                    "there, or connect to the main network only."
                )
        for kind in get_args(PlaceKind):
            far = [f"{s.name} ({km(s.connector_km)})" for s in self.far_snaps if s.kind == kind]
            if far:
                messages.append(
                    f"{counted(len(far), kind)} far from the {self.mode} network: {listed(far)}. "
                    "The straight connector counts in the distances."
                )
        return messages
