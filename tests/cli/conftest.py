import json
from dataclasses import dataclass

import pytest

from itlp_desktop import locations
from itlp_desktop.cli import main


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


@pytest.fixture
def itlp(capsys, monkeypatch, tmp_path):
    """Runs the command in this process."""
    monkeypatch.setattr(locations, "log_file", lambda: tmp_path / "logs" / "itlp.log")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def solve(itlp, tmp_path):
    """`itlp solve` on the study of tests.study.corridor, written as files 20 degrees east."""
    tables = {
        "zones": "id,name,lon,lat,people\nW,West,20,0,2\nM,Middle,25,0,0\nE,East,30,0,1\n",
        "sites": "id,name,lon,lat,fixed_cost\n"
        "01,[bold]Westport\x1b[2J,20.5,0,5000\n02,Midway,25.5,0,5000\n03,Eastport,29.5,0,5000\n",
        "demand": "from,to,tonnes,group\nW,E,1000,a\nE,W,500,b\nW,M,10,b\n",
    }
    arguments = ["solve", "--detour", 1, "--capacity", "inf"]
    for role, text in tables.items():
        (tmp_path / f"{role}.csv").write_text(text)
        arguments += [f"--{role}", tmp_path / f"{role}.csv"]
    return lambda *more: itlp(*arguments, *more)
