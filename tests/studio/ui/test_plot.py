"""The Plot panel, and Quirrel in the window."""

from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog

from studio.model.plot import Kind
from tests.support.graphs import write_files


def plotted(user, text):
    user.docks.bring_up(user.docks.plot)
    user.run(text)
    return user.docks.plot.view.plot


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("match (c: Company) return (name: c.name, founded: c.founded)", Kind.BAR),
        ("match (t: Tenancy) return t.rent", Kind.HISTOGRAM),
        ("match (h: Property), (:Company) return (h.built, h.flats)", Kind.SCATTER),
        ("match (t: Tenancy) return (rent: t.rent, n: count())", Kind.LINE),
        ("match (h: Property) return h.district", Kind.BAR),
    ],
)
def test_the_suggested_plot_stands_for_every_row(user, text, kind):
    plot = plotted(user, text)
    assert plot.kind is kind
    assert len(user.table()) == (plot.ys.sum() if plot.titles[1] == "rows" else len(plot.ys))
    assert plot.up.low <= plot.ys.min() <= plot.ys.max() <= plot.up.high


def test_a_quirrel_query_over_a_chosen_folder_is_plotted_and_exported(user, tmp_path):
    files = {"visits_csv": "page,ms\n=a,1\n<b>,2\n=a,4\n"}
    user.choose("Treat as Quirrel")
    user.choose_with_file("Choose a Data Folder…", write_files(tmp_path / "data", files))
    plotted(user, "v := //visits solve 'p {page: 'p, ms: sum(v.ms where v.page = 'p)}")
    for name in ("plot.csv", "plot.svg", "plot.png"):
        user.docks.plot.export.click()
        dialog = user.dialog(QFileDialog)
        dialog.focusWidget().setText(str(tmp_path / name))
        dialog.accept()
        user.wait()
        user.until(lambda: not user.window.findChildren(QFileDialog))
    assert sorted((tmp_path / "plot.csv").read_text().split()) == ["'=a,5", "<b>,2", "page,ms"]
    assert "<b>" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    assert QImage(str(tmp_path / "plot.png")).width() == 1600


@pytest.mark.parametrize("text", ["0", "-5", "1e200", "1e-200", "null", "(a: true, b: [1])"])
def test_every_kind_takes_odd_values(user, text):
    plotted(user, text)
    panel = user.docks.plot
    for position in range(len(Kind)):
        panel.kind.setCurrentIndex(position)
        panel.kind.activated.emit(position)
        panel.view.grab()
        assert panel.view.plot.ys.sum() == 1
