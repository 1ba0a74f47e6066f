"""The commands that change or list the store."""

from data.store import Store
from tests.made_up import line_list, long_table, person, waves


def test_ingest_reports_stores_and_activates(vigia, write, tmp_path):
    path = write(line_list([person(), person(status="Descartado")]))
    assert (
        "Rows read: 2; counted: 1 (imputed: 0); left out: 1; rejected: 0"
        in vigia("ingest", path).err
    )
    assert vigia("datasets").table[["name", "active"]].to_numpy().tolist() == [["cases", True]]
    assert vigia("cases", "--out", tmp_path / "out.csv").out == ""
    assert (tmp_path / "out.csv").read_text(encoding="utf-8") == vigia("cases", path).out


def test_a_bad_file_among_several_stores_none(vigia, write):
    assert vigia("ingest", write(long_table(waves())), write("", "empty.csv")).code == 1
    assert Store().names() == []


def test_ingest_warns_when_a_list_displaces_anothers_cases(vigia, write):
    header = "dni,fecha_inicio_sintomas\n"
    north = write(header + "1,2024-03-13\n2,2024-03-14\n3,2024-03-14\n", "north.csv")
    south = write(header + "4,2024-03-13\n5,2024-03-15\n", "south.csv")
    assert "At least 2 cases of north.csv are not counted" in vigia("ingest", north, south).err
