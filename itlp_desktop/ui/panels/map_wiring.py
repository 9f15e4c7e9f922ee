"""The map, joined to the session: it shows the study, and its gestures edit it."""

from collections.abc import Callable, Sequence
from typing import Any

from itlp_desktop.ui.map import MapView, Scene, build_scene, difference_scene
from itlp_desktop.ui.panels.links import set_link_rule
from itlp_desktop.ui.runs import AnyRuns, Runs
from itlp_desktop.ui.session import AnySession, Session
from itlp_desktop.ui.survey import Survey


def connect_map(view: MapView, session: Session, runs: Runs, survey: Survey) -> None:
    """For a terminal study."""
    show_scenes(
        view,
        session,
        runs,
        survey,
        scene_of=build_scene,
        scene_of_difference=difference_scene,
        drawn_of=lambda layout: (layout.open_sites, layout.links),
    )
    connect_gestures(view, session)
    view.link_rule_requested.connect(
        lambda one, other, rule: set_link_rule(session, [(one, other)], rule)
    )


def show_scenes(
    view: MapView,
    session: AnySession,
    runs: AnyRuns,
    survey: Survey,
    *,
    scene_of: Callable[..., Scene],
    scene_of_difference: Callable[[Any, Sequence[str]], Scene],
    drawn_of: Callable[[Any], object],
) -> None:
    """`drawn_of` gives what the map shows of an incumbent: it redraws only when that changes."""
    shown: tuple[object, ...] = ()

    def show_scene() -> None:
        nonlocal shown
        if difference := session.difference:
            plans = difference.before, difference.after
            names = session.compared_names or [plan.study.scenario.name for plan in plans]
            if (difference, names) != shown:
                shown = difference, names
                view.set_scene(scene_of_difference(difference, names))
            return
        study, live = session.study, runs.live
        if session.alternative and session.alternative_caption:
            study = session.alternative.study
        incumbent = None
        # An incumbent counts positions among the sites as they were when its run began.
        if live and not session.alternative and live.study.sites.ids == study.sites.ids:
            incumbent = live.incumbent
        result, searching = session.result, live is not None
        wanted = (study, result, incumbent and drawn_of(incumbent), survey.reports, searching)
        if wanted != shown:
            shown = wanted
            view.set_scene(scene_of(study, result, incumbent, survey.reports, searching=searching))

    for signal in (session.study_changed, session.answer_changed, runs.changed, survey.changed):
        signal.connect(show_scene)
    session.difference_changed.connect(show_scene)


def connect_gestures(view: MapView, session: AnySession) -> None:
    session.selection_changed.connect(lambda: view.set_selection(session.selection))
    view.selection_changed.connect(session.select)
    view.rule_requested.connect(session.set_rule)
    view.add_site_requested.connect(session.add_site)
    view.move_site_requested.connect(session.move_site)
    view.remove_site_requested.connect(session.reset_sites)
