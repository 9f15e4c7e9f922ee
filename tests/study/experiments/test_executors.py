import multiprocessing
import socket
from dataclasses import replace
from threading import Event

import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments import cluster
from itlp_desktop.study.experiments.cluster import DaskCluster
from itlp_desktop.study.experiments.design import Robustness, Uncertainty
from itlp_desktop.study.experiments.executors import LocalCores
from itlp_desktop.study.experiments.journal import Journal
from itlp_desktop.study.experiments.task import Task
from itlp_desktop.study.progress import Steps
from tests.study.corridor import corridor, with_data, with_site
from tests.study.experiments.worked import BOTH, conducted, grid

STUDY = corridor(fixed_cost=30_000)
DRAWS = Robustness(Uncertainty(8), BOTH)
LOOPBACK = "127.0.0.1"


@pytest.fixture
def local_cluster(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    connect = socket.socket.connect

    def to_loopback_only(self, address):
        assert address[0] == LOOPBACK
        return connect(self, address)

    monkeypatch.setattr(socket.socket, "connect", to_loopback_only)
    with distributed.LocalCluster(
        n_workers=0,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host=LOOPBACK,
        scheduler_port=0,
        dashboard_address=f"{LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
        worker_dashboard_address=None,
        local_directory=str(tmp_path),
    ) as started:
        yield started


def test_processes_give_the_same_runs_as_one():
    assert conducted(STUDY, DRAWS, LocalCores(2)) == conducted(STUDY, DRAWS)
    assert not multiprocessing.active_children()


def test_cancelling_keeps_whole_runs_only():
    cancel = Event()
    outcome = conducted(STUDY, DRAWS, on_run=lambda _: cancel.set(), cancel=cancel)
    assert outcome.runs == conducted(STUDY, DRAWS).runs[:1]


def test_cancelling_ends_the_workers_before_they_have_a_run():
    cancel = Event()
    cancel.set()
    assert conducted(STUDY, DRAWS, LocalCores(2), cancel=cancel).runs == ()
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_is_reported():
    def kill_a_worker(_):
        for worker in multiprocessing.active_children()[:1]:
            worker.kill()

    with pytest.raises(InputError, match="ended unexpectedly"):
        conducted(STUDY, grid(handling=range(2000)), LocalCores(2), on_run=kill_a_worker)


def test_a_cluster_gives_the_same_runs(local_cluster):
    local_cluster.scale(2)
    on_cluster = conducted(STUDY, DRAWS, DaskCluster(local_cluster.scheduler_address))
    assert on_cluster == conducted(STUDY, DRAWS)


def test_a_cluster_without_workers_or_with_another_version_is_refused(local_cluster, monkeypatch):
    address = local_cluster.scheduler_address
    with pytest.raises(InputError, match="has no workers"):
        conducted(STUDY, DRAWS, DaskCluster(address, patience=1))
    local_cluster.scale(1)
    monkeypatch.setattr(cluster, "__version__", "99")
    with pytest.raises(InputError, match="Install version 99"):
        conducted(STUDY, DRAWS, DaskCluster(address))


@pytest.mark.parametrize("accepts", [False, True])
def test_a_scheduler_that_does_not_answer_is_named(accepts):
    pytest.importorskip("distributed")
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        if accepts:
            deaf.listen()
        address = f"tcp://{LOOPBACK}:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Dask scheduler answers at {address}"):
            conducted(STUDY, DRAWS, DaskCluster(address, patience=0.2))


@pytest.mark.parametrize("form", ["", "{}", "{}:x", "{}:70000", "ftp://{}:8786"])
def test_an_unreadable_address_is_refused_before_connecting(form):
    pytest.importorskip("distributed")
    with pytest.raises(InputError, match="tcp://HOST:8786"):
        DaskCluster(form.format(LOOPBACK))


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r"itlp-desktop\[dask\]"):
        DaskCluster(LOOPBACK)


def test_the_packaged_application_says_that_it_has_no_cluster(monkeypatch):
    monkeypatch.setattr(cluster.locations, "is_packaged", lambda: True)
    with pytest.raises(InputError, match="needs the Python install"):
        DaskCluster(LOOPBACK)


def journal_of(folder, study=STUDY, design=DRAWS):
    return Journal(folder, Task.prepare(study, design, Steps()))


def test_the_journal_gets_over_a_line_cut_short(tmp_path):
    journal, runs = journal_of(tmp_path), conducted(STUDY, DRAWS).runs
    journal.add(runs[0])
    journal.add(runs[1])
    journal.path.write_bytes(journal.path.read_bytes()[:-9])
    assert journal.read() == [runs[0]]
    journal.add(runs[2])
    assert journal.read() == [runs[0], runs[2]]


def test_only_the_same_inputs_share_a_journal(tmp_path):
    demand = STUDY.dataset.demand
    studies = [
        STUDY,
        corridor(fixed_cost=30_001),
        corridor(fixed_cost=30_000, time_limit=5),
        corridor(fixed_cost=30_000, detour=1.1),
        with_site(STUDY, "m", rule="closed"),
        with_site(STUDY, "m", lonlat=(5.0, 1.0)),
        with_data(STUDY, demand=replace(demand, quantity=demand.quantity.T.copy())),
    ]
    designs = [Robustness(Uncertainty(8, seed=1), BOTH), replace(DRAWS, open_sites=("w", "m"))]
    paths = {journal_of(tmp_path, study).path for study in studies}
    paths |= {journal_of(tmp_path, design=design).path for design in designs}
    assert len(paths) == 9
    longer = Robustness(Uncertainty(20), BOTH)
    assert (
        journal_of(tmp_path, corridor(fixed_cost=30_000), longer).path == journal_of(tmp_path).path
    )
