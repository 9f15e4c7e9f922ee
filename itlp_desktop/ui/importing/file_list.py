"""The parts of a study, each with its file."""

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from itlp_desktop.data.inspection import Inspection
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.ui import theme
from itlp_desktop.ui.widgets.text import tooltip


class FileList(QListWidget):
    role_chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Files")
        self.setIconSize(QSize(20, 20))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._roles: list[Role] = []
        self._list_roles(list(ImportRequest().roles))
        self.currentRowChanged.connect(self.role_chosen)

    @property
    def role(self) -> Role:
        return self._roles[max(self.currentRow(), 0)]

    def choose(self, role: Role) -> None:
        self.setCurrentRow(self._roles.index(role))

    def role_at(self, point: QPoint) -> Role | None:
        """`point` is in the coordinates of the window."""
        inside = self.viewport().mapFrom(self.window(), point)
        index = self.indexAt(inside)
        hit = index.isValid() and self.viewport().rect().contains(inside)
        return self._roles[index.row()] if hit else None

    def show_files(self, request: ImportRequest, inspection: Inspection) -> None:
        if self._roles != list(request.roles):
            self._list_roles(list(request.roles))
        for row, (role, title) in enumerate(request.roles.items()):
            path = request.files.get(role)
            if path and role == inspection.problem_role:
                detail, icon = path.name, theme.icon("alert-circle", theme.AMBER)
            elif path:
                colour = theme.GREEN if role in inspection.previews else theme.GREY
                detail, icon = path.name, theme.icon("check-circle", colour)
            elif role in request.missing:
                detail, icon = "needed", theme.icon("plus-circle", theme.AMBER)
            elif role == "source" and request.source:
                detail, icon = request.source.name, theme.icon("check-circle", theme.GREEN)
            elif role == "demand":
                detail, icon = "modelled", theme.icon("function-variant", theme.GREEN)
            else:
                detail, icon = "optional", theme.icon("circle-small", theme.GREY)
            item = self.item(row)
            item.setText(f"{title}\n{detail}")
            item.setIcon(icon)
            item.setToolTip(tooltip(str(path)) if path else "")

    def _list_roles(self, roles: list[Role]) -> None:
        with QSignalBlocker(self):
            self._roles = roles
            self.clear()
            for _ in roles:
                QListWidgetItem(self).setSizeHint(QSize(0, 2 * self.fontMetrics().height() + 14))
            self.setCurrentRow(0)
