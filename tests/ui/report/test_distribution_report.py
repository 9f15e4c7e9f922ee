import re

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale
from PySide6.QtGui import QImage

from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.report.document import write_report
from itlp_desktop.ui.report.paper import usual_paper
from itlp_desktop.ui.report.pictures import MapPicture
from tests.export.reading import pdf_pages
from tests.export.towns import beside, planned, town
from tests.study.corridor import DEGREE
from tests.study.distribution.street import (
    LAST_LEG,
    TOUR_KM,
    TRUNK,
    TRUNK_KM,
    street,
    with_customers,
)


@pytest.fixture
def pages(qapp, tmp_path):
    def write(subject, **options):
        write_report(subject, tmp_path / "report.pdf", Steps(), **options)
        return pdf_pages(tmp_path / "report.pdf")

    return write


def test_it_asks_answers_and_claims_no_proof(pages):
    study = street(vehicle_count=5)
    first, *rest = pages(planned(study.with_scenario(study.scenario.with_site("m", rule="closed"))))
    for words in (
        "Location-routing study",
        "Which of 3 candidate depots should be used",
        "to deliver 24 kg per day to 4 customers",
        "at most 5 vehicles of 10 kg; Midyard must stay closed",
        f"Use 2 depots and 3 tours, at a total cost of {LAST_LEG:.2f} EUR per day.",
        "The depots, busiest first: Eastyard and Westyard.",
        "the search gives no proof: a cheaper plan may exist",
        f"{0.2 * TOUR_KM:.4g} kg",
    ):
        assert words in first
    text = " ".join(rest)
    for words in (
        f"Total cost {LAST_LEG:.2f}",
        f"Eastyard e 2 2 15 60 25 % {40 + 15 + 2 * 20 + 2 * 0.5 * DEGREE:.2f}",
        f"1 Westyard 2 9 90 % {0.4 * DEGREE:.1f} {20 + 2 * 0.4 * DEGREE:.2f}",
        "Vehicle cost per km 2 EUR/km",
        "Distances are direct",
        "Data credits",
    ):
        assert words in text
    assert not re.search("optimal|proven|truck|satellite|terminal|illustr", first + text, re.I)


def test_two_echelons_add_the_trucks_and_their_drops(pages):
    text = " ".join(pages(planned(street(two_echelons=True))))
    for words in (
        "24 kg per day from Harbour to 4 customers",
        "Use 2 satellites, 3 tours and 2 trunk tours",
        f"Total cost {LAST_LEG + TRUNK:.2f}",
        f"Trucks 2 2 24 80 % {TRUNK_KM:.1f} {TRUNK:.2f}",
        f"Eastyard (15 kg) 1 15 100 % {2.2 * DEGREE:.1f} {50 + 0.25 * 2.2 * DEGREE:.2f}",
    ):
        assert words in text


def test_every_customer_is_listed_once_in_driving_order_however_long_the_report(pages):
    subject = planned(town(customers=250, vehicle_capacity=50))
    ids, text = subject.result.study.dataset.customers.ids, " ".join(pages(subject))
    listed = re.findall(
        r"\b0\d\d\b|\b[12]\d\d\b",
        re.sub(r"Tour \d+, from Yard \d+", "", text.rpartition("The stops of each tour")[2]),
    )
    assert listed == [ids[stop] for tour in subject.result.plan.tours for stop in tour.customers]
    assert text.index("Data credits") < text.index("A vehicle drives one tour. The report")


def test_other_scenarios_are_compared(pages):
    base = planned(street())
    closed = base.result.study.scenario.with_site("e", rule="closed")
    text = " ".join(pages(beside(base, "No east", closed)))
    assert "No east, against Base" in text
    assert "Loses Eastyard." in text
    assert "Result Best found Best found" in text


def test_a_plan_that_costs_and_carries_nothing_is_still_reported(pages):
    free = {"fixed_cost": 0, "vehicle_fixed_cost": 0, "vehicle_km_cost": 0}
    study = street(two_echelons=True, vehicle_capacity=np.inf, **free)
    text = " ".join(pages(planned(with_customers(study, demand=np.zeros(4)))))
    assert "vehicles of unlimited capacity" in text
    assert "Total cost 0.00" in text
    assert "The trunk tours" not in text


def test_letter_paper_holds_the_same_pages(pages, tmp_path):
    subject, found = planned(street()), {}
    for paper, points in (("A4", (595, 842)), ("Letter", (612, 792))):
        found[paper] = ["".join(page.split()) for page in pages(subject, paper=paper)]
        box = PdfReader(tmp_path / "report.pdf").pages[-1].mediabox
        assert (box.width, box.height) == points
    assert found["A4"] == found["Letter"]


def test_letter_paper_is_usual_in_north_america():
    papers = [usual_paper(QLocale(name)) for name in ("en_US", "fr_CA", "en_GB", "fr_FR", "C")]
    assert papers == ["Letter", "Letter", "A4", "A4", "A4"]


def test_the_map_of_the_plan_is_a_picture(qapp, tmp_path):
    picture = MapPicture.of(planned(street(two_echelons=True)))
    picture.write_png(tmp_path / "map.png")
    picture.write_svg(tmp_path / "map.svg")
    assert QImage(str(tmp_path / "map.png")).width() == 3000
    drawing = (tmp_path / "map.svg").read_text(encoding="utf-8")
    assert all(words in drawing for words in ("<title>Distribution", "Harbour", "Westyard"))
