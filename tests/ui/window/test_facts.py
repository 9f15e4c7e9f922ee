from PySide6.QtWidgets import QLabel

from itlp_desktop.ui.widgets.figures import Facts


def test_a_figure_stays_on_one_line_with_its_unit_in_a_narrow_panel(qtbot):
    facts = Facts()
    qtbot.addWidget(facts)
    name, figure = "Towards Ghent Container Terminal", "224,406 t"
    facts.set_facts([(name, figure)])
    width = facts.fontMetrics().horizontalAdvance
    facts.setFixedWidth(width(name) + width("224,406") + 8)
    facts.show()
    value = next(label for label in facts.findChildren(QLabel) if label.text() == figure)
    assert value.width() >= width(figure)
