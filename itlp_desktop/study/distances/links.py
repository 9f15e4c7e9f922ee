"""A layer of lines, cut into links that run from junction to junction.

All links lie end to end on one axis, measured in km, with a gap after each. A place on the network
is then one number, and a stretch of a link two.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.errors import InputError
from itlp_desktop.study.distances.geodesy import geodesic_km, in_space, part_way
from itlp_desktop.study.distances.report import Mode
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.progress import Steps

_GAP_KM = 1.0
_SHORT_KM = 5.0
"""A segment this short lies within half a metre of its chord."""
_MOST_ADDED_VERTICES = 2_000_000
_MOST_VERTICES = 2**31
_MOST_JOINS = 5_000_000
_LINES_AT_ONCE = 20_000
"""Shapely holds the GIL while it reads or makes lines, and the window must stay alive."""


@dataclass(frozen=True, eq=False)
class Links:
    lonlat: Floats
    """(vertices, 2), link after link."""
    link: Positions
    """(vertices,) the link of each vertex."""
    along: Floats
    """(vertices,) each vertex's place on the axis."""
    nodes: Positions
    """(links, 2) the junctions at the two ends."""
    span: Floats
    """(links, 2) the places of the two ends."""
    way: NDArray[np.int8] | None = None
    """(links,) 1 if one-way up the axis, -1 if down it, else 0. None where no line is one-way."""

    @property
    def km(self) -> Floats:
        return self.span[:, 1] - self.span[:, 0]

    def point_at(self, places: Floats) -> Floats:
        before = np.searchsorted(self.along, places, side="right") - 1
        after = np.minimum(before + 1, len(self.along) - 1)
        length = np.maximum(self.along[after] - self.along[before], np.finfo(float).tiny)
        share = (places - self.along[before]) / length
        return part_way(self.lonlat[before], self.lonlat[after], share)

    def lines(self, stretches: Floats) -> Geometries:
        """Shapely lines for (stretches, 2) rising places, each within one link."""
        batches = np.array_split(stretches, len(stretches) // _LINES_AT_ONCE + 1)
        return np.concatenate([self._lines(batch) for batch in batches])

    def _lines(self, stretches: Floats) -> Geometries:
        if not len(stretches):
            return np.empty(0, dtype=object)
        first = np.searchsorted(self.along, stretches[:, 0], side="right") - 1
        last = np.searchsorted(self.along, stretches[:, 1], side="left")
        line, rank = expand(last - first + 1)
        points = self.lonlat[first[line] + rank]
        points[rank == 0] = self.point_at(stretches[:, 0])
        points[rank == (last - first)[line]] = self.point_at(stretches[:, 1])
        return shapely.linestrings(points, indices=line)


def cut_into_links(
    lines: Geometries,
    tolerance_m: float,
    mode: Mode,
    steps: Steps,
    direction: NDArray[np.int8] | None = None,
) -> Links:
    """`direction` is that of a `Network`."""
    phase = f"Joining the {mode} network"
    points, line = _vertices(lines, steps, phase)
    if not len(points):
        raise InputError(f"The {mode} network has no line of any length. Choose another layer.")
    steps.report(phase, 0.2)
    _, sample, vertex = np.unique(
        points[:, 0] + 1j * points[:, 1], return_index=True, return_inverse=True
    )
    steps.report(phase, 0.4)
    # Near vertices get a short line between them. Merging them instead would shorten the network,
    # and shrink a line of closely spaced vertices to a point.
    joins = _near_pairs(points[sample], line[sample], tolerance_m, mode)
    moves = None if direction is None else _allowed_moves(vertex, line, direction, joins)
    line = np.append(line, line[-1] + 1 + np.arange(joins.size) // 2)
    vertex = np.append(vertex, joins)
    steps.report(phase, 0.6)
    vertex, link = _merge_chains(*_split_at_junctions(vertex, line), _changes_of_way(moves))
    way = None if moves is None else _ways(vertex, link, moves)
    junctions, nodes = np.unique(vertex[_ends(link)].ravel(), return_inverse=True)
    # Searches run faster where neighbours on the ground are neighbours in memory.
    nodes = np.argsort(KDTree(points[sample[junctions]]).indices)[nodes].reshape(-1, 2)
    steps.report(phase, 0.8)
    lonlat, link, along = _lay_on_axis(points[sample][vertex], link)
    return Links(lonlat, link, along, nodes, along[_ends(link)], way)


def _vertices(lines: Geometries, steps: Steps, phase: str) -> tuple[Floats, Positions]:
    """Each line's vertices with its number, without repeats and without lines of no length."""
    parts = [np.empty((0, 2))]
    for start in range(0, len(lines), _LINES_AT_ONCE):
        steps.report(phase, 0.2 * start / len(lines))
        parts.append(shapely.get_coordinates(lines[start : start + _LINES_AT_ONCE]))
    points = np.concatenate(parts)
    line = np.repeat(np.arange(len(lines)), shapely.get_num_coordinates(lines))
    keep = np.ones(len(points), dtype=bool)
    keep[1:] = (line[1:] != line[:-1]) | (points[1:] != points[:-1]).any(axis=1)
    keep &= np.bincount(line[keep], minlength=len(lines))[line] > 1
    return points[keep], line[keep]


def _near_pairs(points: Floats, line: Positions, tolerance_m: float, mode: Mode) -> Positions:
    """(pairs, 2) points of different lines within the tolerance."""
    if tolerance_m == 0:
        return np.empty((0, 2), dtype=np.intp)
    tree = KDTree(in_space(points), balanced_tree=False)
    if tree.count_neighbors(tree, tolerance_m / 1000) - len(points) > 2 * _MOST_JOINS:
        raise InputError(
            f"A join tolerance of {tolerance_m:g} m would make over {_MOST_JOINS:,} joins in the "
            f"{mode} network. Lower it to the size of the gaps between the lines."
        )
    pairs = tree.query_pairs(tolerance_m / 1000, output_type="ndarray")
    return pairs[line[pairs[:, 0]] != line[pairs[:, 1]]]


def _allowed_moves(
    vertex: Positions, line: Positions, direction: NDArray[np.int8], joins: Positions
) -> Positions:
    """The moves from one vertex to the next that some line or join allows.

    A street that is drawn twice, once for each direction, thus runs both ways on either copy.
    """
    first = np.flatnonzero(line[1:] == line[:-1])
    tail, head, way = vertex[first], vertex[first + 1], direction[line[first]]
    moves = np.append(_move(tail, head)[way >= 0], _move(head, tail)[way <= 0])
    both_ways = _move(joins, joins[:, ::-1])
    # A join beside a short one-way segment must not open it to oncoming traffic.
    return np.append(moves, both_ways[~np.isin(both_ways, moves).any(axis=1)])


def _changes_of_way(moves: Positions | None) -> Positions:
    """The vertices with more ways in than out, or fewer. A link must not run on through them."""
    if moves is None:
        return np.empty(0, dtype=np.intp)
    tail, head = np.divmod(np.unique(moves), _MOST_VERTICES)
    return np.flatnonzero(np.bincount(np.append(tail, head), np.repeat([1, -1], len(tail))))


def _ways(vertex: Positions, link: Positions, moves: Positions) -> NDArray[np.int8]:
    first = _ends(link)[:, 0]
    tail, head = vertex[first], vertex[first + 1]
    up, down = np.isin([_move(tail, head), _move(head, tail)], moves)
    return up.astype(np.int8) - down


def _move(tail: Positions, head: Positions) -> Positions:
    return tail * _MOST_VERTICES + head


def _split_at_junctions(vertex: Positions, line: Positions) -> tuple[Positions, Positions]:
    """The vertices again, twice where a line passes through a junction, and the link of each."""
    first, last = _ends(line).T
    passes = np.bincount(vertex)[vertex] > 1
    passes[first] = passes[last] = False
    source, rank = expand(1 + passes.astype(np.intp))
    begins = (rank == 1) | np.isin(source, first)
    return vertex[source], np.cumsum(begins) - 1


def _merge_chains(
    vertex: Positions, link: Positions, apart: Positions
) -> tuple[Positions, Positions]:
    """Make one link of links that only continue each other, except at the vertices `apart`.

    Many layers hold a road as a row of short lines, and searches would visit every joint.
    """
    ends = _ends(link)
    last, steps_left = _follow_chains(vertex[ends.ravel()], apart)
    # Each chain was followed both ways. Keep one, and put its links in order.
    backward = last[1::2] < last[::2]
    entry = 2 * np.arange(len(ends)) + backward
    order = np.lexsort((-steps_left[entry], last[entry]))
    begins = np.append(True, np.diff(last[entry][order]) != 0)
    piece, rank = expand(ends[order, 1] - ends[order, 0] + 1)
    source = ends.ravel()[entry[order]][piece] + np.where(backward[order][piece], -rank, rank)
    keep = (rank > 0) | begins[piece]
    return vertex[source[keep]], (np.cumsum(begins) - 1)[piece[keep]]


def _follow_chains(end_vertex: Positions, apart: Positions) -> tuple[Positions, Positions]:
    """On entering a link by each end: the end by which the last link is entered, and how far off.

    Ends 2n and 2n + 1 belong to link n. The links of a ring without junctions stay apart.
    """
    own = np.arange(len(end_vertex))
    joints = np.flatnonzero(
        (np.bincount(end_vertex)[end_vertex] == 2) & ~np.isin(end_vertex, apart)
    )
    one, other = joints[np.argsort(end_vertex[joints], kind="stable")].reshape(-1, 2).T
    last = own.copy()
    last[one ^ 1], last[other ^ 1] = other, one
    is_last = last == own
    steps = (~is_last).astype(np.intp)
    for _ in range(len(own).bit_length()):  # each round looks twice as far ahead
        steps, last = steps + steps[last], last[last]
    return np.where(is_last[last], last, own), np.where(is_last[last], steps, 0)


def _lay_on_axis(points: Floats, link: Positions) -> tuple[Floats, Positions, Floats]:
    """The vertices with their links and places, and more vertices along long segments."""
    within = np.append(link[1:] == link[:-1], False)
    segments = np.flatnonzero(within)
    step = np.full(len(points), _GAP_KM)
    step[segments] = geodesic_km(points[segments], points[segments + 1])
    longest = max(_SHORT_KM, step[segments].sum() / _MOST_ADDED_VERTICES)
    pieces = np.where(within, step // longest + 1, 1).astype(np.intp)
    source, rank = expand(pieces)
    share = rank / pieces[source]
    lonlat, added = points[source], rank > 0
    lonlat[added] = part_way(lonlat[added], points[source[added] + 1], share[added])
    along = np.append(0.0, np.cumsum(step[:-1]))[source] + share * step[source]
    return lonlat, link[source], along


def _ends(group: Positions) -> Positions:
    """(groups, 2) where each run of equal numbers begins and ends."""
    breaks = np.flatnonzero(group[1:] != group[:-1])
    return np.column_stack([np.append(0, breaks + 1), np.append(breaks, len(group) - 1)])


def expand(counts: Positions) -> tuple[Positions, Positions]:
    """Each position repeated by its count, and which repeat that is."""
    source = np.repeat(np.arange(len(counts)), counts)
    return source, np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
