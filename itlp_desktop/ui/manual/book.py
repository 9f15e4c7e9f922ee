"""The manual's pages and sections, in reading order, and searching them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

_TABLE_ROW = re.compile(r"^\| *\[([^\]]+)\]\((docs/[^)#]+\.md)\)", re.MULTILINE)
_WORTH_OF_A_HEADING = 20
"""In mentions."""


@dataclass(frozen=True)
class Section:
    path: Path
    page_title: str
    title: str
    anchor: str
    """Empty for the top of the page."""
    level: int
    text: str


@dataclass(frozen=True)
class Page:
    path: Path
    title: str
    sections: tuple[Section, ...]


def markdown() -> MarkdownIt:
    return MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])


def parse(path: Path) -> list[Token]:
    """Each heading has the `id` that GitHub gives it, so that links work in both places."""
    tokens = markdown().parse(path.read_text(encoding="utf-8"))
    seen: Counter[str] = Counter()
    for opening, content in pairwise(tokens):
        if opening.type == "heading_open":
            name = re.sub(r"[^\w\- ]", "", _plain(content).lower()).replace(" ", "-")
            opening.attrSet("id", f"{name}-{seen[name]}" if seen[name] else name)
            seen[name] += 1
    return tokens


def read_pages(root: Path) -> list[Page]:
    """The README, the pages of its table in that order, then any others in docs/."""
    readme = root / "README.md"
    rows = _TABLE_ROW.findall(readme.read_text(encoding="utf-8"))
    titles = {readme: "Overview"} | {root / target: title for title, target in rows}
    for path in sorted(root.glob("docs/*.md")):
        titles.setdefault(path, path.stem.replace("-", " ").capitalize())
    return [_page(path, title) for path, title in titles.items() if path.is_file()]


def search(pages: Iterable[Page], words: Sequence[str]) -> list[Section]:
    """The sections that hold all the words, whatever their case, the most relevant first."""
    words = [word.casefold() for word in words]
    worth: dict[Section, int] = {}
    for page in pages:
        for section in page.sections:
            title, text = section.title.casefold(), section.text.casefold()
            counts = [_WORTH_OF_A_HEADING * (word in title) + text.count(word) for word in words]
            if counts and all(counts):
                worth[section] = sum(counts)
    return sorted(worth, key=lambda section: -worth[section])


def _page(path: Path, title: str) -> Page:
    tokens = parse(path)
    starts = [at for at, token in enumerate(tokens) if token.type == "heading_open"]
    sections = []
    for start, end in pairwise([*starts, len(tokens)]):
        opening, heading, *body = tokens[start:end]
        level = int(opening.tag.removeprefix("h"))
        anchor = str(opening.attrs["id"]) if start else ""
        text = " ".join(filter(None, map(_plain, body)))
        sections.append(Section(path, title, _plain(heading), anchor, level, text))
    return Page(path, title, tuple(sections))


def _plain(token: Token) -> str:
    if token.type == "softbreak":
        return " "
    return "".join(map(_plain, token.children)) if token.children else token.content
