"""Choosing one of the layers, sheets or files inside a file."""

from collections.abc import Sequence

from itlp_desktop.data import words
from itlp_desktop.data.reading import Reading, listed
from itlp_desktop.data.request import Role

_ROLE_WORDS: dict[Role, frozenset[str]] = {
    "zones": words.ZONE,
    "outlines": words.ZONE,
    "sites": words.SITE,
    "demand": words.DEMAND,
    "road-network": frozenset({"road", "roads", "highways", "streets"}),
    "rail-network": frozenset({"rail", "rails", "railway", "railways"}),
    "road-matrix": frozenset({"road"}),
    "drayage-matrix": frozenset({"drayage", "access"}),
    "rail-matrix": frozenset({"rail"}),
    "link-costs": frozenset({"link", "links"}),
    "customers": words.CUSTOMER | words.DELIVERY,
    "depots": words.DEPOT,
    "source": words.CENTRAL,
    "distance-matrix": words.DISTANCE | {"distances", "matrix", "skim"},
}


def named_for(role: Role, names: Sequence[str]) -> list[str]:
    stems = tuple(word for word in _ROLE_WORDS[role] if len(word) > 3)
    return words.named_like(names, _ROLE_WORDS[role]) or [
        name for name in names if words.squashed(name).startswith(stems)
    ]


def choose_part(
    reading: Reading,
    title: str,
    names: Sequence[str],
    suitable: Sequence[str] | None = None,
    topic: str = "layer",
) -> str:
    """The only suitable part, or the only one named after the file's role; otherwise asks."""
    if not names:
        raise reading.error(f"it holds no {title.lower()} with data. Choose another file.")
    likely = [name for name in suitable or names if words.squashed(name) not in words.NOT_DATA]
    # Customers and depots are as often tables as layers, so there a name says more than a type.
    by_name = [] if reading.request.kind == "terminals" else named_for(reading.role, names)
    likely = named_for(reading.role, likely) or by_name or likely or list(names)
    if len(names) == 1 and reading.answer(topic) is None:
        return names[0]
    chosen = reading.decide(
        topic,
        title,
        names,
        guess=likely[0] if len(likely) == 1 else None,
        question=f"which {title.lower()} holds the {reading.role.replace('-', ' ')}? "
        f"It could be {listed(likely, 'or')}.",
    )
    reading.note(f"reading {title.lower()} {listed([chosen])}, one of {len(names)}.")
    return chosen
