"""The manual's links lead somewhere, and the commands and code that it shows run as written."""

import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from itlp_desktop import locations
from itlp_desktop.cli import main
from itlp_desktop.study.project import Entry, Project
from itlp_desktop.study.project.file import save
from tests.study.corridor import corridor

ROOT = Path(__file__).resolve().parents[1]
PAGES = {
    page: page.read_text(encoding="utf-8")
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
}


def blocks(text, language=r"\w*"):
    found = re.findall(r"^```(\w*)\n(.*?)^```", text, re.S | re.M)
    return [code for name, code in found if re.fullmatch(language, name)]


def commands(text):
    """Less those for a cluster, which the tests of the executors start for themselves."""
    lines = "".join(blocks(text)).replace("\\\n", " ").splitlines()
    return [line for line in lines if line.startswith("itlp ") and "--scheduler" not in line]


def anchors(text):
    headings = re.findall(r"^#+ (.+)", text, re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def pages_with(parts):
    pages = [page for page, text in PAGES.items() if parts(text)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def readers_folder(tmp_path, monkeypatch):
    """Works in a folder with the examples' files and a small project."""
    for example in locations.resource("examples").iterdir():
        shutil.copytree(example, tmp_path, dirs_exist_ok=True)
    study = corridor()
    entries = tuple(
        Entry(key, replace(study.scenario, name=name))
        for key, name in enumerate(("Base", "Growth", "Without Lyon"))
    )
    save(Project(study.dataset, study.units, entries), tmp_path / "study.itlp")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(locations, "log_file", lambda: tmp_path / "logs" / "itlp.log")


@pages_with(lambda text: "](" in text)
def test_links_lead_to_a_file_and_a_heading(page):
    broken = []
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (page.parent / name).resolve() if name else page
        if not target.exists() or (anchor and anchor not in anchors(PAGES[target])):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\]\(docs/([\w-]+\.md)\)", PAGES[ROOT / "README.md"]))
    assert listed == {page.name for page in PAGES} - {"README.md"}


@pages_with(commands)
def test_the_commands_give_a_result(page, readers_folder, capsys):
    for command in commands(PAGES[page]):
        arguments = shlex.split(command.partition(" > ")[0], comments=True)[1:]
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        printed = capsys.readouterr()
        assert stop.value.code == 0, f"{command}\n{printed.err}"
        assert printed.out
        for option in {"--save", "--report", "--out"}.intersection(arguments):
            assert Path(arguments[arguments.index(option) + 1]).exists()


@pages_with(lambda text: blocks(text, "python"))
def test_the_code_runs(page, readers_folder):
    """It fails by raising, or by an assertion of its own."""
    names = {}
    for code in blocks(PAGES[page], "python"):
        exec(compile(code, page.name, "exec"), names)
    assert names.keys() > {"__builtins__"}
