import re
from pathlib import Path
from urllib.parse import unquote

import pytest
from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor
from PySide6.QtWidgets import QApplication, QWidget

from itlp_desktop import locations
from itlp_desktop.ui import theme
from itlp_desktop.ui.manual import book, page_view, rendering, show_manual
from itlp_desktop.ui.manual.window import ManualWindow

FILLER = "Some words.\n\n" * 80
FILES = {
    "README.md": "# Tool\n\n[Keys](docs/use.md#keys-and-f1), [terms](LICENSE), "
    "[web](https://example.org/a)\n\n| Page | Covers |\n|---|---|\n"
    "| [Using it](docs/use.md) | x |\n| [Costs](docs/costs.md) | y |\n",
    "docs/use.md": f"# Use\n\n![wide](wide.png)\n\n{FILLER}## Keys and `F1`\n\n"
    f"[Top](#use) Drayage <b>x</b>\n\n{FILLER}",
    "docs/costs.md": "# Costs\n\n## Drayage\n\nBy\nroad.\n\n## Rail\n\nFar.\n\n## Rail\n\nAgain.\n",
    "docs/also-this.md": "# More\n",
    "LICENSE": "Free <for> all",
}


@pytest.fixture
def root(tmp_path):
    root = tmp_path / "à côté"
    (root / "docs").mkdir(parents=True)
    for name, text in FILES.items():
        (root / name).write_text(text, encoding="utf-8")
    picture = QImage(3000, 600, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.red)
    picture.save(str(root / "docs" / "wide.png"))
    return root


@pytest.fixture
def manual(qtbot, root):
    manual = ManualWindow(root)
    qtbot.addWidget(manual)
    manual.show()
    return manual


def click(qtbot, view, words):
    cursor = view.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 1)
    point = view.cursorRect(cursor).center()
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=point)


def listed(manual):
    contents = manual.contents
    return [contents.topLevelItem(row).text(0) for row in range(contents.topLevelItemCount())]


def height_in_view(view, words):
    return view.cursorRect(QTextCursor(view.document().find(words))).top()


def test_pages_follow_the_readme_and_none_is_left_out(manual):
    assert listed(manual) == ["Overview", "Using it", "Costs", "Also this"]


def test_anchors_are_those_of_github(root):
    _, use, costs, _ = book.read_pages(root)
    assert [section.anchor for section in use.sections] == ["", "keys-and-f1"]
    assert [section.anchor for section in costs.sections] == ["", "drayage", "rail", "rail-1"]


def test_a_link_leads_to_its_heading_and_back_and_forward(qtbot, manual):
    view = manual.view
    assert not manual.back.isEnabled()
    click(qtbot, view, "Keys")
    assert 0 <= height_in_view(view, "Keys and F1") < 60
    assert manual.contents.currentItem().text(0) == "Keys and F1"
    assert "Drayage <b>x</b>" in view.toPlainText()
    manual.back.trigger()
    assert manual.windowTitle().startswith("Overview")
    manual.forward.trigger()
    click(qtbot, view, "Top")
    assert view.path.name == "use.md"
    assert 0 <= height_in_view(view, "Use") < 60


def test_a_text_file_opens_inside_and_an_address_outside(qtbot, manual, monkeypatch):
    outside = []
    monkeypatch.setattr(page_view, "show_outside", outside.append)
    click(qtbot, manual.view, "web")
    assert outside == [QUrl("https://example.org/a")]
    click(qtbot, manual.view, "terms")
    assert manual.view.toPlainText() == "Free <for> all"


def test_pictures_follow_the_width_of_the_window(qtbot, manual):
    manual.show_page("use")
    heights = []
    for width in (1200, 600):
        manual.resize(width, 500)
        qtbot.wait(10)
        assert manual.view.horizontalScrollBar().maximum() == 0
        heights.append(height_in_view(manual.view, "Some words"))
    assert heights[0] - heights[1] > 80


def test_search_puts_headings_first_and_marks_the_words(qtbot, manual):
    qtbot.keyClicks(manual.search, "DRAYAGE")
    assert listed(manual) == ["Costs: Drayage", "Using it: Keys and F1"]
    for page in ("costs.md", "use.md"):
        qtbot.keyClick(manual.search, Qt.Key.Key_Return)
        assert manual.view.path.name == page
    assert [x.cursor.selectedText() for x in manual.view.extraSelections()] == ["Drayage"]
    qtbot.keyClicks(manual.search, " road")
    assert listed(manual) == ["Costs: Drayage"]
    qtbot.keyClicks(manual.search, " ferry")
    assert listed(manual) == ["Nothing found. Try fewer words."]


def test_a_search_result_selects_the_word_in_its_own_section(qtbot, manual):
    qtbot.keyClicks(manual.search, "rail again")
    qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    selected = manual.view.textCursor()
    assert selected.selectedText() == "Rail"
    assert selected.block().next().text().startswith("Again")


def test_links_take_the_colour_of_a_new_theme_and_the_place_is_kept(qtbot, manual):
    view, before = manual.view, QApplication.palette()
    manual.show_page("use.md#keys-and-f1")
    view.verticalScrollBar().setValue(300)
    try:
        QApplication.setPalette(theme.palette(dark=True))
        qtbot.wait(10)
        assert view.document().find("Top").charFormat().foreground().color().name() == "#74b9ee"
        assert view.verticalScrollBar().value() == 300
    finally:
        QApplication.setPalette(before)


def test_a_window_has_one_manual_which_goes_with_it(qapp):
    window = QWidget()
    manual = show_manual(window, "install")
    assert show_manual(window) is manual
    assert manual.view.toPlainText().startswith("Installing")
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [x for x in QApplication.topLevelWidgets() if x is manual and x.isVisible()]


def test_every_link_of_the_real_manual_leads_to_something_that_is_shipped():
    root, broken = locations.shipped(), []
    for page in book.read_pages(root):
        for link in re.findall(r'href="(?!https?:)([^"]+)"', rendering.as_html(page.path)):
            name, _, anchor = unquote(link).partition("#")
            target = (page.path.parent / name).resolve() if name else page.path
            top = Path(target.relative_to(root).parts[0]).stem
            is_shipped = target.exists() and top in ("README", "LICENSE", "docs", "resources")
            if not is_shipped or (anchor and f'name="{anchor}"' not in rendering.as_html(target)):
                broken.append((page.path.name, link))
    assert broken == []
