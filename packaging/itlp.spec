"""PyInstaller's recipe, for Linux, Windows and macOS alike. build.py runs it."""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

import contents
import icons
import notices

HERE = contents.ROOT / "packaging"
WORK = Path(CONF["workpath"])
DOCUMENT_TYPE = "org.itlp-desktop.project"

analysis = Analysis(
    [str(HERE / "launch.py")],
    pathex=[str(contents.ROOT), str(HERE)],
    hookspath=[str(HERE / "hooks")],
    hiddenimports=[
        *contents.own_modules(),
        *collect_submodules("pyogrio", lambda name: ".tests" not in name),
        "kernel_cache",
        # Compiled code imports the first, and pyqtgraph the others by name.
        "numba._devicearray",
        "PySide6.QtOpenGL",
        "PySide6.QtOpenGLWidgets",
    ],
    excludes=contents.unwanted_modules(),
    datas=[
        *contents.own_files(),
        *collect_data_files("pyogrio", includes=["gdal_data", "proj_data"]),
    ],
    # numba caches only what it has the source of.
    module_collection_mode={"solver": "py"},
)
files = contents.trimmed([*analysis.binaries, *analysis.datas])
notices.write(WORK / contents.NOTICES, [*analysis.pure, *analysis.scripts, *files])
files.append((str(Path("itlp_desktop", contents.NOTICES)), str(WORK / contents.NOTICES), "DATA"))

modules = PYZ(analysis.pure)
icon = icons.write_native(WORK)


def executable(name, *, console):
    # File names are UTF-8 even where no locale is set.
    options = [("X utf8", None, "OPTION")]
    return EXE(
        modules,
        analysis.scripts,
        options,
        name=name,
        console=console,
        icon=icon and str(icon),
        exclude_binaries=True,
    )


executables = [executable("itlp", console=True)]
if sys.platform in ("win32", "darwin"):
    executables.append(executable("itlp-desktop", console=False))
folder = COLLECT(*executables, files, name="itlp")

if sys.platform == "darwin":
    from PyInstaller.building.osx import BUNDLE

    BUNDLE(
        folder,
        name=contents.MAC_APP,
        icon=str(icon),
        version=contents.VERSION,
        bundle_identifier="org.itlp-desktop.app",
        info_plist={
            "CFBundleExecutable": "itlp-desktop",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "ITLP project",
                    "CFBundleTypeRole": "Editor",
                    "CFBundleTypeIconFile": icon.name,
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [DOCUMENT_TYPE],
                }
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": DOCUMENT_TYPE,
                    "UTTypeDescription": "ITLP project",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["itlp"]},
                }
            ],
        },
    )
