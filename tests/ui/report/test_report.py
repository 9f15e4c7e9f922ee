import re
from dataclasses import replace

import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.export.subject import Subject
from itlp_desktop.study.experiments.design import Axis, Robustness, Sweep, Uncertainty
from itlp_desktop.study.experiments.outcome import Outcome, Run
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.tradeoff.outcome import Point, Settings, TradeOff
from itlp_desktop.ui.report import pages, tables
from itlp_desktop.ui.report.document import write_report
from itlp_desktop.ui.report.lettering import BODY
from tests.export.reading import pdf_pages, pdf_text
from tests.export.subjects import renamed, subject_of, with_other
from tests.study.corridor import (
    BY_RAIL,
    BY_ROAD,
    ROAD_ONLY,
    corridor,
    with_data,
    with_site,
    with_values,
    without_road_to_east,
)

TOTAL = 1500 * BY_RAIL + 10 * BY_ROAD / 2 + 10_000
ANALYSES = ("Investment against transport cost", "If the inputs were different", "How robust")


@pytest.fixture
def report(qapp, tmp_path):
    def text(subject):
        write_report(subject, tmp_path / "report.pdf", Steps())
        return pdf_text(tmp_path / "report.pdf")

    return text


def with_analyses(subject):
    study = subject.result.study
    points = (Point(0, 130_000, ()), Point(10_000, 70_000, (0, 2)))
    runs = (
        Run(0, "optimal", total_cost=81_234, intermodal_share=0.9, open_sites=("w", "e")),
        Run(1, "optimal", total_cost=130_000, intermodal_share=0.0),
    )
    draws = tuple(replace(run, kept_cost=run.total_cost + 700 * run.index) for run in runs)
    return subject.project.with_entry(
        0,
        trade_off=TradeOff(study, Settings(), points),
        sweep=Outcome(study, Sweep((Axis("rail_rate", (0.03, 0.09)),)), runs),
        robustness=Outcome(study, Robustness(Uncertainty(draws=2), ("w", "e")), draws),
    )


def test_it_asks_answers_and_states_what_it_rests_on(report):
    study = with_data(corridor(budget=20_000), credits=("Flows by the statistics office.",))
    text = report(subject_of(with_site(study, "m", rule="closed")))
    for words in (
        "Which of 3 candidate sites should be rail-road terminals to move 1,510 t",
        "a budget of 20,000 EUR per year; Midway must stay closed",
        f"Open 2 terminals. This saves {ROAD_ONLY - TOTAL:,.0f} EUR per year",
        "Proven best",
        "Terminals, t/year",
        f"Total cost {TOTAL:,.0f}",
        f"Everything by road {ROAD_ONLY:,.0f}",
        "Westport w 1,500 unlimited 5,000 1",
        "Rail rate 0.03 EUR/t-km",
        "Flows by the statistics office.",
        "Natural Earth",
    ):
        assert words in text
    assert re.search(r"Natural Earth ?[125]00 km", text)
    assert not any(title in text for title in (*ANALYSES, "The scenarios compared"))


def test_an_empty_answer_explains_itself(report):
    subject = subject_of(corridor(fixed_cost=1e9))
    text = report(subject)
    assert "Build no terminal" in text
    assert subject.result.why_empty in text


def test_a_loss_that_the_rules_force_is_not_called_a_saving(report):
    text = report(subject_of(with_site(corridor(fixed_cost=1e6), "m", rule="open")))
    assert "This costs 1 M EUR per year" in text
    assert "Saving" not in text


def test_no_saving_is_claimed_where_road_only_is_impossible(report):
    text = report(subject_of(without_road_to_east(corridor())))
    assert "Open 2 terminals, at a total cost of" in text
    assert "some freight has no road" in text


def test_chosen_links_are_listed_with_their_cost(report):
    text = report(subject_of(corridor(link_fixed_cost=321)))
    assert "Open 2 terminals and 1 link." in text
    assert "Westport Eastport 1,002 1,500 321" in text


def test_names_are_never_markup(report):
    text = report(subject_of(renamed(("a", "b", "c"), ("<b>R&D</b>", "b", "Łódź\x07{0}"))))
    assert "<b>R&D</b> a 1,500" in text
    assert "Łódź {0} c 1,500" in text


def test_other_scenarios_are_compared_only_if_up_to_date(report):
    base = subject_of(corridor())
    project = with_other(with_other(base.project, "Dear", fixed_cost=1e9), "Idea", solved=False)
    text = report(Subject.of(project, base.result))
    assert f"Total cost (EUR/year) {TOTAL:,.0f} {ROAD_ONLY:,.0f} Saving" in text
    assert "Loses Westport and Eastport." in text
    assert "not run on their present inputs: Idea." in text


def test_the_trade_off_sweep_and_robustness_are_reported(report):
    base = subject_of(corridor())
    text = report(Subject.of(with_analyses(base), base.result))
    assert all(title in text for title in ANALYSES)
    assert "2 terminals 10,000 70,000 80,000" in text
    assert "0.03 81,234 90 % 2 proven" in text
    assert "700 EUR at worst" in text
    assert "not the one that this report recommends" not in text


def test_analyses_of_earlier_inputs_are_left_out(report):
    base = subject_of(corridor())
    later = subject_of(with_values(base.result.study, handling=3)).result
    text = report(Subject.of(with_analyses(base).with_result(later), later))
    assert not any(title in text for title in ANALYSES)


def test_a_plan_of_earlier_inputs_is_refused_but_a_new_name_is_no_change():
    base = subject_of(corridor())
    with pytest.raises(InputError, match="Run the scenario again"):
        Subject.of(base.project.with_study(with_values(base.result.study, handling=3)), base.result)
    subject = Subject.of(base.project.renamed(0, "Final"), base.result)
    assert subject.result.study.scenario.name == "Final"


def test_a_long_table_runs_on_with_its_headings_over_numbered_pages(qapp, tmp_path):
    rows = [(f"Site-{n} " + "long " * (n % 23), str(n)) for n in range(200)]
    blocks = tables.table(("Terminal", "Load"), rows, "<>")
    pages.write_pdf(blocks, tmp_path / "long.pdf", "Long", Steps())
    texts = pdf_pages(tmp_path / "long.pdf")

    assert len(texts) > 4
    assert re.findall(r"Site-(\d+)", " ".join(texts)) == [str(n) for n in range(200)]
    for number, text in enumerate(texts, start=1):
        assert text.startswith("Terminal Load")
        assert text.endswith(f"Page {number} of {len(texts)}")
    ends = [top + block.height for page in pages.paginate(blocks) for top, block in page]
    assert max(ends) <= pages.HEIGHT


def test_wrapping_loses_no_letter_and_keeps_a_number_with_its_unit(qapp):
    text = "\N{STEAM LOCOMOTIVE} costs 24.64 M EUR and " * 12 + "x" * 90
    lines = BODY.wrapped(text, 150)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert max(map(BODY.width, lines)) <= 151
    assert not [line for line in lines if line.startswith(("M", "EUR"))]
