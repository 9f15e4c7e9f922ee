import multiprocessing
import threading

from itlp_desktop.ui.jobs import JobContext
from itlp_desktop.ui.warm_up import WarmUp
from solver import distribution


def labels_of_warming_up(method):
    """It is cancelled as soon as it says that it compiles."""
    labels, cancel = [], threading.Event()

    def relabel(label):
        labels.append(label)
        cancel.set()

    WarmUp(method).work(JobContext(cancel, print, relabel))
    assert not multiprocessing.active_children()
    return labels


def test_a_distribution_method_says_that_it_compiles_only_when_it_does(monkeypatch, tmp_path):
    distribution.warm_up("auto")
    assert labels_of_warming_up("auto") == []
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    [label] = labels_of_warming_up("auto")
    assert label.startswith("Compiling")
