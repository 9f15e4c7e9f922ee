"""The corridor's costs, worked out. Westport and Eastport pay off together, or no site does."""

from itlp_desktop.study.experiments.conduct import conduct
from itlp_desktop.study.experiments.design import Axis, Sweep
from itlp_desktop.study.experiments.executors import LocalCores
from itlp_desktop.study.experiments.outcome import Outcome
from itlp_desktop.study.experiments.task import Task
from itlp_desktop.study.progress import Steps
from tests.study.corridor import BY_ROAD, DEGREE

BOTH = ("w", "e")


def with_rail(rail_rate=0.03, fixed=10_000, by_rail=1500):
    unit = DEGREE * 0.12 + 9 * DEGREE * rail_rate + 5
    return by_rail * unit + (1500 - by_rail + 5) * BY_ROAD + fixed


def grid(**values):
    return Sweep(tuple(Axis(name, tuple(numbers)) for name, numbers in values.items()))


def conducted(study, design, executor=None, **options):
    task = Task.prepare(study, design, Steps())
    return conduct(task, Outcome(study, design), executor or LocalCores(1), **options)
