"""A page as the subset of HTML that Qt's rich text understands."""

from html import escape
from itertools import pairwise
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from PySide6.QtGui import QFontDatabase, QPalette

from itlp_desktop.ui.manual import book

_TABLE = '<table class="grid" cellspacing="0" cellpadding="6">'


def style_sheet(palette: QPalette) -> str:
    code_font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
    tint, rule = palette.window().color().name(), palette.mid().color().name()
    return f"""
        h1 {{ margin-top: 0; margin-bottom: 10px; }}
        h2, h3, h4 {{ margin-top: 22px; margin-bottom: 6px; }}
        p {{ margin-top: 8px; margin-bottom: 8px; }}
        p.text, li {{ line-height: 120%; }}
        li {{ margin-bottom: 4px; }}
        a {{ text-decoration: none; color: {palette.link().color().name()}; }}
        code, pre {{ font-family: "{code_font}"; }}
        code {{ background-color: {tint}; }}
        pre {{ white-space: pre-wrap; margin: 0; }}
        table {{ margin-top: 8px; margin-bottom: 8px; }}
        table.grid {{ border-collapse: collapse; }}
        table.grid td, th {{ border-bottom: 1px solid {rule}; }}
        th, td.code {{ background-color: {tint}; }}
        th {{ text-align: left; }}
    """


def as_html(path: Path) -> str:
    """A file that is not Markdown, such as a licence, is shown as it is."""
    if path.suffix != ".md":
        return f"<pre>{escape(path.read_text(encoding='utf-8', errors='replace'))}</pre>"
    tokens = book.parse(path)
    for token, following in pairwise(tokens):
        children = following.children or ()
        pictures = [child for child in children if child.type == "image"]
        for picture in pictures:
            picture.attrSet("src", (path.parent / unquote(str(picture.attrs["src"]))).as_uri())
        # Qt would widen the line of a picture by the same share as one of text.
        if token.type == "paragraph_open" and not pictures:
            token.attrSet("class", "text")
    markdown = book.markdown()
    markdown.add_render_rule("heading_open", _heading)
    markdown.add_render_rule("fence", _code)
    markdown.add_render_rule("code_block", _code)
    markdown.add_render_rule("table_open", lambda *_: _TABLE)
    return markdown.renderer.render(tokens, markdown.options, {})


def _heading(_renderer: object, tokens: Any, at: int, *_: object) -> str:
    return f'<{tokens[at].tag}><a name="{escape(tokens[at].attrs["id"])}"></a>'


def _code(_renderer: object, tokens: Any, at: int, *_: object) -> str:
    """In a table, since only a cell can have padding."""
    cell = f'<td class="code"><pre>{escape(tokens[at].content.rstrip())}</pre></td>'
    return f'<table width="100%" cellspacing="0" cellpadding="10"><tr>{cell}</tr></table>'
