"""Solved studies to export."""

from dataclasses import replace

from itlp_desktop.export.subject import Subject
from itlp_desktop.study import run
from itlp_desktop.study.project import Entry, Project
from tests.study.corridor import corridor, with_data


def subject_of(study):
    result = run.solve(study)
    return Subject.of(Project.of(study, result), result)


def renamed(ids, names):
    """The corridor, with other ids and names for both its zones and its sites."""
    study = corridor()
    zones, sites = (
        replace(places, ids=ids, names=names)
        for places in (study.dataset.zones, study.dataset.sites)
    )
    return with_data(study, zones=zones, sites=sites)


def with_other(project, name, solved=True, **settings):
    """One more scenario, which differs from the current one in these settings."""
    scenario = replace(project.current.scenario.with_values(**settings), name=name)
    larger = project.with_added(Entry(max(project.keys) + 1, scenario))
    if solved:
        larger = larger.with_result(run.solve(larger.study()))
    return larger.showing(project.current_key)
