"""The whole path, as a new user takes it."""

import networkx
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from studio.model.workspaces import Standard
from tests.support.graphs import write_files
from tests.support.processes import servers

OWNER_AND_TENANTS = """\
match (p: Person) -[t: Tenancy]-> (landlord), (t) -[:Occupancy]-> (home: Property)
where home.address == "Musterstraße 21"
return (tenant: p.name, landlord: landlord.name)"""
ARIZONA = """\
match (p: Person) -[t: SenateTerm]-> (s: State), (t) -[:Affiliation]-> (party: Party)
where s.name == "AZ"
return (senator: p.name, party: party.name)"""


def test_from_a_first_start_to_an_export(open_window, home, tmp_path):
    user = open_window(Standard.DEFAULT)
    assert "Musterwohnen AG" in user.nodes()
    assert len(user.table()) > 5

    user.write(OWNER_AND_TENANTS)
    user.qtbot.keyClick(user.docks.editor, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
    user.wait()
    assert user.session.document.text == OWNER_AND_TENANTS

    # The house was sold in September 2021, and the register heard of it in February 2023.
    user.type_into(user.bar.playhead, "2022-01-01")
    user.type_into(user.bar.pinned, "2023-01-01")
    assert user.bar.sentence.text() == "True on 1 January 2022, as believed on 1 January 2023"
    assert {row[1] for row in user.table()} == {"Musterwohnen AG"}
    user.qtbot.mouseClick(user.bar.now, Qt.MouseButton.LeftButton)
    user.wait()
    assert {row[1] for row in user.table()} == {"Nordlicht Immobilien"}
    assert "Musterwohnen AG" not in user.nodes()

    answer, landlords, places = user.session.answer, [], {}
    for _ in user.drag(user.bar.playhead_track, "2021-06", "2021-08", "2021-10", "2022-01"):
        assert user.session.activity is None
        landlords += {row[1] for row in user.table()}
        for label, place in user.nodes().items():
            assert places.setdefault(label, place) == place
    assert landlords == ["Musterwohnen AG"] * 2 + ["Nordlicht Immobilien"] * 2
    assert user.session.answer is answer
    theme = user.window.appearance.theme
    assert user.colour_at(places["Nordlicht Immobilien"]) == theme.entities[0]
    assert user.colour_at(places["Musterwohnen AG"]) != theme.entities[0]

    user.choose_with_file("This Moment…", tmp_path / "moment")
    user.wait()
    read = networkx.read_graphml(tmp_path / "moment.graphml")
    assert {data["label"] for _, data in read.nodes(data=True)} == {*user.nodes(), "Tenancy"}
    assert read.number_of_edges() == 3 * len(user.table())
    user.choose_with_file("The Whole Interval…", tmp_path / "all.graphml")
    user.wait()
    assert len(networkx.read_graphml(tmp_path / "all.graphml")) > len(read)
    user.choose_with_file("Picture…", tmp_path / "moment.png")
    user.wait()
    picture = QImage(str(tmp_path / "moment.png"))
    assert picture.pixelColor(places["Nordlicht Immobilien"] * 2).name() == theme.entities[0]

    user.close()
    assert servers(home) == []


def test_importing_leaves_the_example_for_the_users_own_workspace(open_window, tmp_path):
    files = write_files(
        tmp_path / "files",
        {"person_csv": "id,name\na,Ada\nb,Bo\n", "knows_csv": "source,target\na,b\n"},
    )
    user, fractions = open_window(Standard.DEFAULT), []
    user.session.activity_changed.connect(
        lambda: fractions.append(user.window.statusBar().progress.value())
    )
    user.choose_with_file("Folder…", files)
    user.finish_import()
    assert len(set(fractions)) > 3
    assert user.notice.startswith("Imported 3 versions")
    assert user.table() == [["Ada", "Bo", "always"]]

    user.choose("A sale recorded late")
    user.wait()
    assert user.bar.axis.currentText().startswith("Transaction")
    assert user.table()[0][0] == "Musterwohnen AG"
    user.choose("Go to My Workspace")
    user.wait()
    assert set(user.nodes()) == {"Ada", "Bo"}
    user.close()
    assert set(open_window(Standard.DEFAULT).nodes()) == {"Ada", "Bo"}


def test_arizonas_senators(open_window, congress):
    user = open_window(congress.location)
    user.run(ARIZONA)
    user.type_into(user.bar.playhead, "2019-06-01")
    user.type_into(user.bar.pinned, "2018-01-01")
    assert "John McCain" in user.nodes()
    user.type_into(user.bar.pinned, "now")
    assert "John McCain" not in user.nodes()
    parties = [
        party
        for _ in user.drag(user.bar.playhead_track, "2022-10", "2023-02")
        for senator, party, _ in user.table()
        if senator == "Kyrsten Sinema"
    ]
    assert parties == ["Democrat", "Independent"]
