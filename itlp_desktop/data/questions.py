"""The decisions that an import takes, and the question it asks where a file is ambiguous."""

from collections.abc import Mapping
from dataclasses import dataclass

from itlp_desktop.errors import InputError

_OWN_OPTIONS = {
    "zones.id": "--zone-id",
    "sites.id": "--site-id",
    "sites.fixed-cost": "--fixed-cost",
    "sites.capacity": "--capacity",
    "demand.origin": "--origin",
    "demand.destination": "--destination",
    "demand.quantity": "--quantity",
    "customers.id": "--customer-id",
    "customers.demand": "--demand",
    "road-network.one-way": "--one-way",
    "depots.id": "--depot-id",
    "depots.handling-cost": "--handling-cost",
    "depots.vehicle-limit": "--vehicle-limit",
    "depots.fixed-cost": "--fixed-cost",
    "depots.capacity": "--capacity",
}
_MOST_CHOICES_LISTED = 20


@dataclass(frozen=True)
class Decision:
    """One point on which the user may overrule the import, through `ImportRequest.answers`."""

    key: str
    title: str
    choices: Mapping[str, str]
    """Each possible answer, with its wording."""
    value: str | None
    """None while it is unanswered."""
    open_ended: bool = False
    """Whether answers other than the choices are possible, as for a CRS."""
    other: str = ""
    """Words for those other answers, such as "one number for all depots"."""


class QuestionError(InputError):
    """The import needs an answer. `text` suits a dialog; str() adds the command-line options."""

    def __init__(self, text: str, decision: Decision) -> None:
        super().__init__(f"{text}\n{_how_to_answer(decision)}")
        self.text = text
        self.decision = decision


def _how_to_answer(decision: Decision) -> str:
    key = decision.key
    option = f"{_OWN_OPTIONS[key]} " if key in _OWN_OPTIONS else f"--answer {key}="
    if key.endswith(".crs"):
        return f"Answer with --crs EPSG:CODE, or for this layer alone with {option}EPSG:CODE."
    lines = ["Answer with:"]
    for value, wording in list(decision.choices.items())[:_MOST_CHOICES_LISTED]:
        typed = value if value.replace("_", "").replace("-", "").isalnum() else f'"{value}"'
        lines.append(f"  {option}{typed}" + ("" if wording == value else f"   ({wording})"))
    if len(decision.choices) > _MOST_CHOICES_LISTED:
        lines.append(f"  or one of {len(decision.choices) - _MOST_CHOICES_LISTED} more")
    if key.endswith(".far"):
        lines.append(f"  --answer {key.removesuffix('far')}crs=EPSG:CODE, or {decision.other}")
    elif decision.other:
        lines.append(f"  or {decision.other}")
    return "\n".join(lines)
