"""Finding the zones and sites that an option names."""

from collections.abc import Sequence

from itlp_desktop.errors import InputError
from itlp_desktop.study.units import listed


def find_places(
    texts: Sequence[str], ids: Sequence[str], names: Sequence[str], flag: str, noun: str
) -> list[int]:
    """The positions for comma-separated ids or, failing that, names that only one place has."""
    words = [
        word.strip()
        for text in texts
        for word in ([text] if text in ids or text in names else text.split(","))
    ]
    return [_find(word, ids, names, flag, noun) for word in words if word]


def find_links(
    texts: Sequence[str], ids: Sequence[str], names: Sequence[str], flag: str
) -> list[tuple[str, str]]:
    """The ids of the two sites that each text names."""
    links = []
    for text in texts:
        ends = find_places([text], ids, names, flag, "site")
        if len(ends) != 2 or ends[0] == ends[1]:
            raise InputError(
                f'{flag} takes two different sites, ID,ID, not "{text}". Repeat it for each link.'
            )
        links.append((ids[min(ends)], ids[max(ends)]))
    return links


def _find(word: str, ids: Sequence[str], names: Sequence[str], flag: str, noun: str) -> int:
    from itlp_desktop.data.ids import IdIndex

    if (by_id := IdIndex(ids).find(word)) >= 0:
        return by_id
    matches = [place for place, name in enumerate(names) if name.casefold() == word.casefold()]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(
            f'{flag}: "{word}" could be the {noun}s {listed([ids[place] for place in matches])}. '
            "Give one of these ids."
        )
    raise InputError(
        f'{flag}: no {noun} has the id or name "{word}". The ids are {listed(list(ids), 8)}.'
    )
