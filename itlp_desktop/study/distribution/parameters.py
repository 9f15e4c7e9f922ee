"""Each setting's label, unit, explanation and range, shared by the window and the command line."""

from dataclasses import replace
from functools import cache

from itlp_desktop.study.parameters import PARAMETERS as _TERMINAL
from itlp_desktop.study.parameters import Parameter

_MONEY = "{currency}/{period}"
_MOST_RATE = 1e9
_MOST_VEHICLES = 100_000
_LEAST_CAPACITY = 1e-6
METHODS = {"auto": "Default search", "hgts": "Granular tabu search", "multistart": "Multi-start"}


def _fleet(noun: str, tour: str) -> dict[str, Parameter]:
    title = noun.capitalize()
    return {
        f"{noun}_capacity": Parameter(
            f"{title} capacity",
            f"The most that a {noun} carries on one {tour}, in the unit of the demand.",
            "{quantity}",
            least=_LEAST_CAPACITY,
            unlimited=True,
        ),
        f"{noun}_count": Parameter(
            f"Number of {noun}s",
            f"The most {noun}s that the plan may use in all. Each drives one {tour}.",
            most=_MOST_VEHICLES,
            whole=True,
            blank="as needed",
        ),
        f"{noun}_fixed_cost": Parameter(
            f"Cost per {noun}",
            f"Paid for each {noun} that drives a {tour}, however short. "
            "It must cover the same period as the demand.",
            _MONEY,
        ),
        f"{noun}_km_cost": Parameter(
            f"{title} cost per km",
            f"The cost of driving a {noun}, full or empty.",
            "{currency}/km",
            most=_MOST_RATE,
        ),
        f"{noun}_co2": Parameter(
            f"{title} CO2",
            f"Emitted by a {noun}, full or empty. It is reported, and does not steer the plan.",
            "g/km",
            most=_MOST_RATE,
        ),
    }


def _depots(noun: str) -> dict[str, Parameter]:
    default = f"for {noun}s without a figure of their own"
    return {
        "fixed_cost": Parameter(
            "Opening cost",
            f"The cost of having a {noun}, {default}. It must cover the same period as the demand.",
            _MONEY,
        ),
        "capacity": Parameter(
            f"{noun.capitalize()} capacity",
            f"The most that the tours of one {noun} deliver, {default}.",
            "{quantity}/{period}",
            unlimited=True,
        ),
        "handling_cost": Parameter(
            "Handling cost",
            f"Paid on all that passes through a {noun}, {default}.",
            "{currency}/{quantity}",
            most=_MOST_RATE,
        ),
        "vehicle_limit": Parameter(
            f"Vehicles per {noun}",
            f"The most tours that start at one {noun}, {default}.",
            most=_MOST_VEHICLES,
            whole=True,
            unlimited=True,
        ),
    }


def _roads(noun: str) -> dict[str, Parameter]:
    return {
        "demand_growth": _TERMINAL["demand_growth"],
        "detour": _TERMINAL["detour"],
        "join_tolerance_m": _TERMINAL["join_tolerance_m"],
        "snap_to": replace(
            _TERMINAL["snap_to"],
            tooltip=f"Whether customers and {noun}s connect to the nearest line of all, or pass "
            "over lines that are cut off from the network's main part.",
        ),
        "far_snap_km": replace(
            _TERMINAL["far_snap_km"],
            tooltip=f"Customers and {noun}s farther than this from the nearest line are reported.",
        ),
    }


def _search(*methods: str) -> dict[str, Parameter]:
    return {
        "method": Parameter(
            "Method",
            "The default search usually finds the cheapest plan; the other is a published method "
            "to compare it with. Neither can tell how far its plan is from the best possible.",
            choices=tuple((method, METHODS[method]) for method in methods),
        ),
        "time_limit": _TERMINAL["time_limit"],
        "seed": _TERMINAL["seed"],
    }


_MULTI_START = {
    "perturbation": Parameter(
        "Multi-start draws",
        "How the multi-start method draws a satellite for each customer.",
        choices=(("prize", "Among the nearest three"), ("rand1", "Among all, by distance")),
    ),
    "repair": Parameter(
        "Multi-start repair",
        "Which customers leave a satellite first when a draw needs too many vehicles.",
        choices=(
            ("distance", "By distance"),
            ("max_weight", "Largest demand"),
            ("min_weight", "Smallest demand"),
            ("50d_50w", "50 % distance, 50 % demand"),
            ("75d_25w", "75 % distance, 25 % demand"),
            ("25d_75w", "25 % distance, 75 % demand"),
        ),
    ),
    "threshold": Parameter(
        "Multi-start threshold",
        "A draw is improved if it costs at most this share more than the best plan: 0.25 is 25 %.",
        most=100.0,
    ),
    "starts": Parameter(
        "Multi-start starts",
        "How many times the multi-start method starts anew on each processor core. "
        "With 0, it only clusters the customers.",
        most=1_000_000,
        whole=True,
    ),
}

PARAMETERS: dict[str, Parameter] = {
    **_fleet("vehicle", "tour"),
    **_fleet("truck", "trunk tour"),
    **_depots("depot"),
    **_roads("depot"),
    **_search(*METHODS),
    **_MULTI_START,
}
"""Those of both kinds of study, by the name of the field in one of a scenario's groups."""


@cache
def parameters_for(two_echelons: bool) -> dict[str, Parameter]:
    """Only those that have an effect on this kind of study, in its words and with its methods."""
    noun = "satellite" if two_echelons else "depot"
    return {
        **_fleet("vehicle", "tour"),
        **(_fleet("truck", "trunk tour") if two_echelons else {}),
        **_depots(noun),
        **_roads(noun),
        **_search("auto", "multistart" if two_echelons else "hgts"),
        **(_MULTI_START if two_echelons else {}),
    }
