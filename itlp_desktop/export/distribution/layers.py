"""A distribution plan's layers, under the user's ids. Tours and stops are numbered from 1."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.data.distribution.dataset import Source
from itlp_desktop.export.table import Column, Shapes, Style, Table, position_columns, texts_at
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.distribution.result import DistributionResult, Trip
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import number


def distribution_layers(result: DistributionResult) -> list[Table]:
    layers = [_depots(result), _customers(result), _tours(result)]
    if source := result.study.dataset.source:
        layers += [_central_depot(result, source), _trunk_tours(result)]
    return layers


def quantity_style(study: DistributionStudy) -> Style:
    """Decimals are shown only where the demand has them."""
    return "whole" if np.allclose(study.demand, study.demand.round(), rtol=0) else "price"


def _depots(result: DistributionResult) -> Table:
    depots, study = result.depots, result.study
    sites, units, noun = study.sites, study.units, study.site_noun.capitalize()
    amount, money = f"({units.quantity}/{units.period})", f"({units.currency}/{units.period})"
    used = np.where(np.isfinite(depots.capacity), depots.utilisation, np.nan)
    columns = (
        Column("id", texts_at(sites.ids, depots.site), "Id"),
        Column("name", texts_at(sites.names, depots.site), noun),
        Column("rule", texts_at(sites.rules, depots.site), "Rule"),
        Column("customers", depots.customers, "Customers", "whole"),
        Column("tours", depots.tours, "Tours", "whole"),
        Column("vehicle_limit", depots.vehicle_limit, "Vehicle limit", "whole", "veh_limit"),
        Column("load", depots.load, f"Load {amount}", quantity_style(study)),
        Column("capacity", depots.capacity, f"Capacity {amount}", quantity_style(study)),
        Column("utilisation", used, "Used", "share", "used"),
        Column("km", depots.km, "Length of its tours (km)", "price"),
        Column("opening_cost", depots.opening_cost, f"Opening {money}", "price", "opening"),
        Column("handling_cost", depots.handling_cost, f"Handling {money}", "price", "handling"),
        Column("tour_cost", depots.tour_cost, f"Its tours {money}", "price"),
    )
    return _points("depots", columns, sites.lonlat[depots.site], f"{noun}s")


def _customers(result: DistributionResult) -> Table:
    figures, study = result.customers, result.study
    customers, units = study.dataset.customers, study.units
    demand = f"Demand ({units.quantity}/{units.period})"
    columns = (
        Column("id", np.array(customers.ids, dtype=object), "Id"),
        Column("name", np.array(customers.names, dtype=object), "Customer"),
        Column("demand", figures.demand, demand, quantity_style(study)),
        *_depot_columns(study, figures.depot),
        Column("tour", figures.tour + 1, "Tour"),
        Column("stop", figures.stop + 1, "Stop"),
        Column("km_so_far", figures.km_so_far, "Driven so far (km)", "price"),
    )
    return _points("customers", columns, customers.lonlat)


def _tours(result: DistributionResult) -> Table:
    homes = np.array([tour.depot for tour in result.tours], dtype=np.intp)
    columns = (
        Column("tour", np.arange(len(homes)) + 1, "Tour"),
        *_depot_columns(result.study, homes),
        *_trip_columns(result.study, result.tours, "vehicle_capacity"),
    )
    return Table("tours", columns, Shapes("LineString", lambda: _lines(result.courses.tours)))


def _central_depot(result: DistributionResult, source: Source) -> Table:
    study, units = result.study, result.study.units
    load = f"Load ({units.quantity}/{units.period})"
    columns = (
        Column("id", np.array([source.id], dtype=object), "Id"),
        Column("name", np.array([source.name], dtype=object), "Central depot"),
        Column("trunk_tours", [len(result.trunk_tours)], "Trunk tours", short_name="trunks"),
        Column("load", [result.delivered], load, quantity_style(study)),
    )
    return _points("central_depot", columns, np.array([source.lonlat]))


def _trunk_tours(result: DistributionResult) -> Table:
    trips, study = result.trunk_tours, result.study
    drops = np.array([drops_of(trip, study) for trip in trips], dtype=object)
    columns = (
        Column("trunk_tour", np.arange(len(trips)) + 1, "Trunk tour"),
        *_trip_columns(study, trips, "truck_capacity"),
        Column("drops", drops, "Drops, in driving order"),
    )
    shapes = Shapes("LineString", lambda: _lines(result.courses.trunk_tours))
    return Table("trunk_tours", columns, shapes)


def drops_of(trip: Trip, study: DistributionStudy) -> str:
    """North (700 kg); South (300 kg)"""
    drops = zip(trip.places[1:-1], trip.deliveries, strict=True)
    names, unit = study.place_names, study.units.quantity
    return "; ".join(f"{names[place]} ({number(amount, 4)} {unit})" for place, amount in drops)


def _depot_columns(study: DistributionStudy, depots: Positions) -> tuple[Column, Column]:
    noun = study.site_noun.capitalize()
    return (
        Column("depot", texts_at(study.sites.ids, depots), f"{noun} id"),
        Column("depot_name", texts_at(study.sites.names, depots), noun),
    )


def _trip_columns(
    study: DistributionStudy, trips: Sequence[Trip], capacity: str
) -> tuple[Column, ...]:
    """`capacity` names the setting that limits the load."""

    def each(figure: str) -> NDArray[Any]:
        return np.array([getattr(trip, figure) for trip in trips], dtype=float)

    units, stops = study.units, np.array([len(trip.stops) for trip in trips], dtype=np.intp)
    fill = np.where(np.isfinite(study.scenario.value(capacity)), each("fill"), np.nan)
    return (
        Column("stops", stops, "Stops", "whole"),
        Column("load", each("load"), f"Load ({units.quantity})", quantity_style(study)),
        Column("fill", fill, "Fill", "share"),
        Column("km", each("km"), "Length (km)", "price"),
        Column("cost", each("cost"), f"Cost ({units.currency}/{units.period})", "price"),
        Column("co2_kg", each("co2_kg"), f"CO2 (kg/{units.period})", "price"),
    )


def _points(name: str, columns: Sequence[Column], lonlat: Floats, title: str = "") -> Table:
    shapes = Shapes("Point", lambda: shapely.points(lonlat))
    return Table(name, (*columns, *position_columns(lonlat)), shapes, title)


def _lines(courses: Sequence[Floats]) -> Geometries:
    """The short way round the earth."""
    lines = [shapely.linestrings(np.unwrap(line[:, 0], period=360), line[:, 1]) for line in courses]
    return np.array(lines, dtype=object)
