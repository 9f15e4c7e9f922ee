"""Shows one page of the manual, and remembers the way to it."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QResizeEvent, QTextBlock, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from itlp_desktop.ui import theme
from itlp_desktop.ui.manual import rendering
from itlp_desktop.ui.system import show_outside

_MARGIN = 22
_INDENT = 28
"""Of a list, whose items may hold pictures too."""
_TEXT_SCALE = 1.1
_MARK_OPACITY = 110
_Resource = QTextDocument.ResourceType


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.path, self.anchor = Path(), ""
        """Unlike `source()`, these are up to date when `sourceChanged` is heard."""
        self._pictures: dict[str, QImage] = {}
        self._words: Sequence[str] = ()
        self._matches: list[QTextCursor] = []
        self.setAccessibleName("Page")
        self.setFrameShape(QFrame.Shape.NoFrame)
        # Otherwise fitting a picture could remove the bar, which changes the room for the picture.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setOpenLinks(False)
        font = self.font()
        font.setPointSizeF(max(font.pointSizeF(), 9) * _TEXT_SCALE)
        self.setFont(font)
        self.document().setDocumentMargin(_MARGIN)
        self.document().setIndentWidth(_INDENT)
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._arrive)

    def go_to(self, path: Path, anchor: str = "") -> None:
        url = QUrl.fromLocalFile(path)
        if anchor:
            url.setFragment(anchor)
        self.setSource(url, _Resource.HtmlResource)

    def mark(self, words: Sequence[str]) -> None:
        """Highlight the words, on this page and on those that follow."""
        self._words, self._matches = words, []
        for word in words:
            match = QTextCursor(self.document())
            while not (match := self.document().find(word, match)).isNull():
                self._matches.append(match)
        self._matches.sort(key=QTextCursor.selectionStart)
        self.setExtraSelections([_highlight(match) for match in self._matches])

    def show_first_match(self) -> None:
        """The first in the section that was asked for."""
        block = self.document().begin()
        while self.anchor and block.isValid() and not _is_heading(block, self.anchor):
            block = block.next()
        self._show_match(block.position())

    def show_next_match(self) -> None:
        self._show_match(self.textCursor().selectionEnd())

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        path = Path(QUrl(name).toLocalFile())
        if kind == _Resource.ImageResource.value:
            picture = self._pictures[QUrl(name).toString()] = QImage(str(path))
            return self._fitted(picture)
        self._pictures.clear()
        self.document().setDefaultStyleSheet(rendering.style_sheet(self.palette()))
        try:
            return rendering.as_html(path)
        except OSError:
            return "<p>This page is not part of the installed manual.</p>"

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and not self.source().isEmpty():
            # A page keeps the colours that it was read with.
            position = self.verticalScrollBar().value()
            self.reload()
            self.verticalScrollBar().setValue(position)

    def _follow(self, url: QUrl) -> None:
        if url.isLocalFile() and not Path(url.toLocalFile()).is_dir():
            self.go_to(Path(url.toLocalFile()), url.fragment())
        else:
            show_outside(url)

    def _arrive(self, url: QUrl) -> None:
        self.path, self.anchor = Path(url.toLocalFile()), url.fragment()
        self.mark(self._words)

    def _fit_pictures(self) -> None:
        document = self.document()
        for name, picture in self._pictures.items():
            document.addResource(_Resource.ImageResource, QUrl(name), self._fitted(picture))
        if self._pictures:
            document.markContentsDirty(0, document.characterCount())

    def _fitted(self, picture: QImage) -> QImage:
        """Scaled here, because Qt's own scaling makes the text in a screenshot illegible."""
        if picture.isNull():
            return picture
        room = max(self.viewport().width() - 2 * _MARGIN - _INDENT, _INDENT)
        ratio = self.devicePixelRatioF()
        width = round(min(room, picture.width()) * ratio)
        fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        fitted.setDevicePixelRatio(ratio)
        return fitted

    def _show_match(self, start: int) -> None:
        if self._matches:
            later = (match for match in self._matches if match.selectionStart() >= start)
            self.setTextCursor(next(later, self._matches[0]))


def _is_heading(block: QTextBlock, anchor: str) -> bool:
    return any(anchor in span.format.anchorNames() for span in block.textFormats())


def _highlight(match: QTextCursor) -> QTextEdit.ExtraSelection:
    colour = QColor(theme.AMBER)
    colour.setAlpha(_MARK_OPACITY)
    selection = QTextEdit.ExtraSelection()
    selection.cursor = match
    selection.format.setBackground(colour)
    return selection
