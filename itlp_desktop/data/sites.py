"""Candidate sites, with their own fixed costs and capacities where the file has them."""

from itlp_desktop.data import limits, words
from itlp_desktop.data.crs import far_off
from itlp_desktop.data.dataset import Floats, Sites
from itlp_desktop.data.figures import CAPACITY, FIXED_COST, read_figure
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.roster import PlaceKind, read_roster
from itlp_desktop.data.table import Table


def read_sites(reading: Reading, table: Table, zones: Floats) -> Sites:
    """`zones` are the (longitude, latitude) that the sites should lie among."""
    roster = read_roster(reading, table, PlaceKind("site", limits.SITES, words.SITE, words.ZONE))
    lonlat = roster.locate(reading, zones)
    roster.note_strays(reading, far_off(lonlat, zones))
    fixed_cost, costed = read_figure(reading, roster, FIXED_COST, reading.request.fixed_cost)
    capacity, sized = read_figure(reading, roster, CAPACITY, reading.request.capacity)
    kept = costed & sized
    if not kept.any():
        raise reading.error("no site is left. Fill in the fixed costs and capacities.")
    roster = roster.take(kept)
    return Sites(roster.ids, roster.names, lonlat[kept], fixed_cost[kept], capacity[kept])
