"""Shortest paths the slow and plain way, sharing no code or library routine with the product."""

import heapq
import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
import shapely
from pyproj import Geod

GEOD = Geod(ellps="WGS84")


def km(a, b):
    return GEOD.inv(*a, *b)[2] / 1000


class ReferenceNetwork:
    """Lines meet where they have the very same vertex."""

    def __init__(self, lines):
        self.segments = [
            (a, b) for line in lines for a, b in pairwise(shapely.get_coordinates(line).tolist())
        ]
        self.segments = [sorted([tuple(a), tuple(b)]) for a, b in self.segments if a != b]
        self.ends = np.array(self.segments)
        self.edges = defaultdict(list)
        for a, b in self.segments:
            self.edges[a].append((b, km(a, b)))
            self.edges[b].append((a, km(a, b)))

    def snap(self, point):
        """The nearest segment and the place on it, found on a map centred on the point."""
        lon, lat = self.ends.reshape(-1, 2).T
        bearing, _, metres = GEOD.inv(*(np.full(len(lon), value) for value in point), lon, lat)
        flat = (metres * np.exp(1j * np.radians(bearing))).reshape(-1, 2)
        chord = flat[:, 1] - flat[:, 0]
        share = np.clip((-flat[:, 0] / chord).real, 0, 1)
        nearest = flat[:, 0] + share * chord
        best = np.abs(nearest).argmin()
        place = GEOD.fwd(*point, np.degrees(np.angle(nearest[best])), abs(nearest[best]))[:2]
        return self.segments[best], place

    def distances(self, start, ends):
        segment, place = self.snap(start)
        queue, reached = sorted((km(place, vertex), vertex) for vertex in segment), {}
        while queue:
            so_far, vertex = heapq.heappop(queue)
            if vertex not in reached:
                reached[vertex] = so_far
                for other, length in self.edges[vertex]:
                    heapq.heappush(queue, (so_far + length, other))
        found = []
        for end in ends:
            last, arrival = self.snap(end)
            between = min(reached.get(vertex, math.inf) + km(vertex, arrival) for vertex in last)
            if last == segment:
                between = km(place, arrival)
            found.append(km(start, place) + between + km(arrival, end))
        return np.array(found)
