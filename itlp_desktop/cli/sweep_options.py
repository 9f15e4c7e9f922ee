"""The options of `itlp sweep` that say what to vary and where to run."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Annotated, Any

import typer

from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments.cluster import DaskCluster
from itlp_desktop.study.experiments.design import DRAW_SETTINGS, VARIABLES, Axis, Sweep, Uncertainty
from itlp_desktop.study.experiments.executors import Executor, LocalCores

_NAMES = {name.replace("_", "-").removesuffix("-km"): name for name in VARIABLES}
_FORMS = "NAME=FIRST:LAST:COUNT or NAME=A,B,C, such as rail-rate=0.02:0.05:7"


def _option(text: str, metavar: str, panel: str = "Experiment") -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel)


def _spread(name: str) -> Any:
    default = getattr(Uncertainty(), name)
    return _option(f"{DRAW_SETTINGS[name].tooltip} Default: {default:g}.", "PERCENT")


@dataclass(frozen=True)
class ExperimentOptions:
    vary: Annotated[
        list[str] | None,
        _option(f"Once or twice: {_FORMS}. Names: {', '.join(_NAMES)}.", "NAME=VALUES"),
    ] = None
    robustness: Annotated[
        int | None, _option("Test the best layout in this many draws, set by --seed.", "DRAWS")
    ] = None
    demand_spread: Annotated[float | None, _spread("demand_spread")] = None
    zone_spread: Annotated[float | None, _spread("zone_spread")] = None
    cost_spread: Annotated[float | None, _spread("cost_spread")] = None
    fixed_cost_spread: Annotated[float | None, _spread("fixed_cost_spread")] = None
    workers: Annotated[
        int | None, _option("Processes on this computer. Default: one a core.", "N", "Workers")
    ] = None
    scheduler: Annotated[
        str | None, _option("Run on the Dask cluster at this address.", "ADDRESS", "Workers")
    ] = None

    def question(self) -> Sweep | Uncertainty:
        spreads = {
            name: value
            for name, value in vars(self).items()
            if name in DRAW_SETTINGS and value is not None
        }
        if bool(self.vary) == (self.robustness is not None):
            raise InputError(f"Give either --robustness DRAWS or --vary {_FORMS}.")
        if self.robustness is not None:
            return Uncertainty(self.robustness, 0, **spreads)
        if spreads:
            flag = "--" + next(iter(spreads)).replace("_", "-")
            raise InputError(f"{flag} applies to --robustness, not to --vary. Leave it out.")
        return Sweep(tuple(map(_axis, self.vary or ())))

    def executor(self) -> Executor:
        if self.scheduler is not None:
            if self.workers is not None:
                raise InputError("A cluster has its own workers. Give --scheduler or --workers.")
            return DaskCluster(self.scheduler)
        if self.workers is not None and self.workers < 1:
            raise InputError(f"--workers takes 1 or more, not {self.workers}.")
        return LocalCores(self.workers)


def _axis(text: str) -> Axis:
    word, _, values = text.partition("=")
    word = word.strip().lower().replace("_", "-").removesuffix("-km")
    if word not in _NAMES:
        close = get_close_matches(word, _NAMES, n=1)
        cure = f"Did you mean {close[0]}?" if close else f"Choose from {', '.join(_NAMES)}."
        raise InputError(f'--vary does not know "{word}". {cure}')
    try:
        if ":" not in values:
            return Axis(_NAMES[word], tuple(map(float, values.split(","))))
        first, last, count = values.split(":")
        return Axis.between(_NAMES[word], float(first), float(last), int(count))
    except InputError as error:
        raise InputError(f"--vary {text}: {error}") from error
    except ValueError as error:
        raise InputError(f'--vary takes {_FORMS}, not "{text}".') from error
