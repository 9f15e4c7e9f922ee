"""Only the Qt plugins that a desktop needs. The others would bring GTK, OpenGL and networking."""

import re

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

_WANTED = re.compile(
    r"(qxcb|qwayland(-generic)?|qoffscreen|qwindows|qcocoa|qsvg|qsvgicon|qxdgdesktopportal"
    r"|(compose|ibus)platforminputcontextplugin|xdg-shell|adwaita|bradient)\.(so|dll|dylib)$"
)

hiddenimports, _plugins, _translations = add_qt6_dependencies(__file__)
binaries = [(source, folder) for source, folder in _plugins if _WANTED.search(source)]
