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
