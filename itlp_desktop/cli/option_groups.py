"""Options declared once, as the fields of a dataclass, for all the commands that take them."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each dataclass parameter as its fields, and hand the command the dataclass.

    A group may hold groups. The options' names must be unique among all of a command's groups.
    """

    @wraps(command)
    def regrouped(**values: Any) -> None:
        _call(command, values)

    flat = [option.replace(kind=inspect.Parameter.KEYWORD_ONLY) for option in _options(command)]
    regrouped.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    regrouped.__annotations__ = {option.name: option.annotation for option in flat}
    return regrouped


def given_options(group: Any) -> list[str]:
    """The names of the options in a group that the user has set."""
    return [f.name for f in fields(group) if getattr(group, f.name) not in (f.default, [])]


def _is_group(parameter: inspect.Parameter) -> bool:
    return isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)


def _options(taker: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    for parameter in inspect.signature(taker).parameters.values():
        if _is_group(parameter):
            yield from _options(parameter.annotation)
        else:
            yield parameter


def _call(taker: Callable[..., Any], values: dict[str, Any]) -> Any:
    return taker(
        **{
            name: _call(parameter.annotation, values) if _is_group(parameter) else values[name]
            for name, parameter in inspect.signature(taker).parameters.items()
        }
    )
