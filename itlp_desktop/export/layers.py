"""The result's four layers: terminals, links, flows and zones, under the user's ids."""

import numpy as np
import shapely

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.export.table import Column, Shapes, Table, position_columns, texts_at
from itlp_desktop.study.result import Result


def layers(result: Result) -> list[Table]:
    return [_terminals(result), _links(result), _flows(result), _zones(result)]


def _terminals(result: Result) -> Table:
    terminals, sites, units = result.terminals, result.study.sites, result.study.units
    amount, money = f"({units.quantity}/{units.period})", f"({units.currency}/{units.period})"
    used = np.where(np.isfinite(terminals.capacity), terminals.utilisation, np.nan)
    worth = f"Extra {units.quantity} saves at most ({units.currency})"
    lonlat = sites.lonlat[terminals.site]
    columns = (
        Column("id", texts_at(sites.ids, terminals.site), "Id"),
        Column("name", texts_at(sites.names, terminals.site), "Terminal"),
        Column("rule", texts_at(sites.rules, terminals.site), "Rule"),
        Column("throughput", terminals.throughput, f"Throughput {amount}", "whole"),
        Column("capacity", terminals.capacity, f"Capacity {amount}", "whole"),
        Column("utilisation", used, "Used", "share", "used"),
        Column("fixed_cost", terminals.fixed_cost, f"Fixed cost {money}", "whole"),
        Column("capacity_worth", terminals.capacity_worth, worth, "price", "cap_worth"),
        Column("zones_served", terminals.zones_served, "Zones served", "whole", "zones"),
        *position_columns(lonlat),
    )
    return Table("terminals", columns, Shapes("Point", lambda: shapely.points(lonlat)))


def _links(result: Result) -> Table:
    links, sites, units = result.links, result.study.sites, result.study.units
    columns = (
        Column("from_id", texts_at(sites.ids, links.start), "From id"),
        Column("from_name", texts_at(sites.names, links.start), "From"),
        Column("to_id", texts_at(sites.ids, links.end), "To id"),
        Column("to_name", texts_at(sites.names, links.end), "To"),
        Column("quantity", links.quantity, f"Both ways ({units.quantity}/{units.period})", "whole"),
        Column("km", links.km, "Length (km)", "whole"),
        Column("fixed_cost", links.cost, f"Fixed cost ({units.currency}/{units.period})", "whole"),
    )
    ends = sites.lonlat[links.start], sites.lonlat[links.end]
    return Table("links", columns, Shapes("LineString", lambda: _lines(*ends)))


def _flows(result: Result) -> Table:
    flows, study = result.flows, result.study
    zones, sites, units = study.dataset.zones, study.sites, study.units
    per_unit = f"({units.currency}/{units.quantity})"
    columns = (
        Column("origin", texts_at(zones.ids, flows.origin), "From id"),
        Column("origin_name", texts_at(zones.names, flows.origin), "From", short_name="orig_name"),
        Column("destination", texts_at(zones.ids, flows.destination), "To id", short_name="dest"),
        Column(
            "destination_name",
            texts_at(zones.names, flows.destination),
            "To",
            short_name="dest_name",
        ),
        Column("mode", texts_at(("road", "intermodal"), flows.intermodal.astype(np.intp)), "Mode"),
        Column("quantity", flows.quantity, f"Quantity ({units.quantity}/{units.period})", "price"),
        Column("entry", texts_at(sites.ids, flows.entry), "Onto rail id"),
        Column("entry_name", texts_at(sites.names, flows.entry), "Onto rail at"),
        Column("exit", texts_at(sites.ids, flows.exit), "Off rail id"),
        Column("exit_name", texts_at(sites.names, flows.exit), "Off rail at"),
        Column("road_km", flows.road_km, "Road km", "whole"),
        Column("rail_km", flows.rail_km, "Rail km", "whole"),
        Column("unit_cost", flows.unit_cost, f"Cost {per_unit}", "price"),
        Column("road_unit_cost", flows.road_unit_cost, f"By road {per_unit}", "price", "road_cost"),
    )

    def routes() -> Geometries:
        start, end = zones.lonlat[flows.origin], zones.lonlat[flows.destination]
        lines, by_rail = _lines(start, end), flows.intermodal
        stops = sites.lonlat[flows.entry[by_rail]], sites.lonlat[flows.exit[by_rail]]
        lines[by_rail] = _lines(start[by_rail], *stops, end[by_rail])
        return lines

    return Table("flows", columns, Shapes("LineString", routes))


def _zones(result: Result) -> Table:
    figures, study = result.zones, result.study
    zones, sites = study.dataset.zones, study.sites
    amount = f"({study.units.quantity}/{study.units.period})"
    by_road = np.maximum(0.0, figures.quantity - figures.intermodal_quantity)
    terminal_names = texts_at(sites.names, figures.terminal)
    columns = (
        Column("id", np.array(zones.ids, dtype=object), "Id"),
        Column("name", np.array(zones.names, dtype=object), "Zone"),
        Column("quantity", figures.quantity, f"Sent and received {amount}", "whole"),
        Column("road", by_road, f"By road {amount}", "whole"),
        Column("intermodal", figures.intermodal_quantity, f"Intermodal {amount}", "whole"),
        Column("intermodal_share", figures.intermodal_share, "Intermodal share", "share", "share"),
        Column("terminal", texts_at(sites.ids, figures.terminal), "Main terminal id"),
        Column("terminal_name", terminal_names, "Main terminal", short_name="term_name"),
        *position_columns(zones.lonlat),
    )
    outlines = zones.shapes
    if outlines is None:
        return Table("zones", columns, Shapes("Point", lambda: shapely.points(zones.lonlat)))
    return Table("zones", columns, Shapes("MultiPolygon", lambda: outlines))


def _lines(*stops: Floats) -> Geometries:
    """Straight lines through (rows, 2) stops, the short way round the earth."""
    points = np.stack(stops, axis=1)
    points[..., 0] = np.unwrap(points[..., 0], period=360)
    return shapely.linestrings(points)
