import pytest

from cardiodyn.errors import InputError
from cardiodyn.jobs.cohorts import CohortRegistry
from cardiodyn.records.cohort import Row, read_cohort
from cardiodyn.records.files import Hints

HEADER = "database\trecord\tsubject\tlabel\tstart_s\tstop_s\n"
TABLE = HEADER + "afdb\t04043\tZoë\tAF\t0.5\t3600\nafdb\tset/n01\tb\tNSR\t\t\n"
ROWS = [Row("afdb", "04043", "Zoë", "AF", 0.5, 3600), Row("afdb", "set/n01", "b", "NSR", 0, None)]


def read(tmp_path, content):
    (tmp_path / "c.tsv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_cohort(tmp_path / "c.tsv", ["afdb", "nsrdb"])


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
        TABLE.replace("ë", "e\u0308"),
        TABLE.encode("utf-16-be"),
        TABLE.replace("\n", "\r\n"),
        TABLE.replace("stop_s\n", "stop_s\tage\n").replace("3600", "3600\t61"),
        TABLE.replace("AF", "AF\0"),
        TABLE.replace("\t", ","),
        TABLE.replace("\t", ";").replace("0.5", "0,5"),
        TABLE.replace(HEADER, "My cohort\n\n" + HEADER.upper() + "\t\t\n"),
        "# format_version: 1\n" + TABLE.replace("\t\t\n", "\n"),
    ],
)
def test_the_ways_that_people_save_a_table_read_alike(tmp_path, content):
    assert read(tmp_path, content) == ROWS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header row"),
        (HEADER, "no records"),
        ("file,subject,label,skiprows\nr.csv,a,b,3", "Did you mean 'skip_rows'"),
        ("file,subject,label,skip_rows\nr.csv,a,b,2.5", "line 2: skip_rows '2.5' is not a whole"),
        ("# format_version: 2\n" + TABLE, "Upgrade"),
        (TABLE.replace("stop_s", "stop"), "unknown column 'stop'. Did you mean 'stop_s'"),
        (TABLE.replace("\tlabel", "\tnotes"), "'label' is missing"),
        (TABLE.replace("afdb\t0", "afbd\t0"), "line 2: unknown database 'afbd'.*'afdb'"),
        (TABLE.replace("set/n01", "../n01"), "line 3: '../n01' is not a record name"),
        (TABLE.replace("\tb\t", "\t\t"), "line 3: 'subject' is empty"),
        (TABLE.replace("3600", "1 h"), "'1 h' is not a number"),
        (TABLE.replace("3600", "3,600"), "thousands or a fraction"),
        (TABLE.replace("3600", "0.1"), "is not after start_s"),
        (TABLE.replace("NSR", "af"), "only in letter case"),
        (TABLE + "afdb\t04043\tZoë\tAF\t3000\t\n", "line 4.*overlaps its row on line 2"),
        (TABLE + "afdb\t04043\tc\tAF\t3600\t\n", "belongs to 'Zoë'"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"c\.tsv.*{message}"):
        read(tmp_path, content)


def test_a_table_in_windows_1252_is_read_with_a_note(tmp_path, caplog):
    assert read(tmp_path, TABLE) == ROWS
    assert not caplog.text
    assert read(tmp_path, TABLE.encode("cp1252")) == ROWS
    assert "c.tsv: The file is not Unicode" in caplog.text


def test_the_layout_of_a_file_has_its_columns_and_similar_ones_are_the_users(tmp_path):
    header = "file,subject,label,skip_rows,time_column,variable,sheet,time,variables,street"
    (row,) = read(tmp_path, f"{header}\nr.csv,a,b,3,t,rec.ecg,2,x,y,z")
    assert row.hints == Hints(skip_rows=3, time_column="t", variable="rec.ecg", sheet="2")
    assert row.record == read(tmp_path, "file,subject,label\nr.csv,a,b")[0].record


def test_two_sheets_of_a_workbook_may_be_two_people(tmp_path):
    first, second = read(tmp_path, "file,subject,label,sheet\nr.xlsx,a,AF,1\nr.xlsx,b,NSR,2")
    assert first.key != second.key


def remarked(*remarks):
    """A table with a row, from line 2 on, for each remark."""
    rows = [f"s{i},r{i}.csv,AF,{remark}\n" for i, remark in enumerate(remarks)]
    return "subject,file,label,remark\n" + "".join(rows)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (remarked("", '"tall', "", ""), "line 3: has a quote that is never closed"),
        (remarked("", '"tall').rstrip(), "line 3: has a quote that is never closed"),
        (remarked('"tall', *["x" * 99] * 2000), "line 2: has a quote that is never closed"),
        (remarked('"tall', "", '6"', ""), "line 2: has a quote that runs on over lines 3 to 4"),
        (remarked("old", '"', '"'), "line 3: has a quote that runs on over line 4"),
        (remarked('"tall', '"old"', ""), "line 2: has a quote that runs on over line 3"),
        (remarked("", "").replace("\ns", '\n"s'), "line 2: has a quote that runs on over line 3"),
        (remarked('6"', "").replace("remark", '"remark'), "line 1: has a quote that runs on"),
        (remarked("", "").replace("\ns", "\n#"), "no records.*comment.*lines 2 to 3"),
    ],
    ids=range(9),
)
def test_a_table_that_would_lose_rows_is_refused_with_the_line(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("content", "subjects", "note"),
    [
        (remarked("", "", "").replace("s1", "#12"), "s0 s2", "comment, and is not used: line 3."),
        (remarked("", "").replace("s1", '"#12"'), "s0", "comment, and is not used: line 3."),
        (remarked("") + "#12,r.csv,AF\n", "s0", "comment, and is not used: line 3."),
        ("a,r.csv,AF,\n" + remarked(""), "s0", "above the header is not used: line 1."),
        (remarked('"tall\na,r.csv,AF"'), "s0", "part of a cell, and no row: line 3."),
        (remarked("", "").replace("s1", '# ask,"who\ns1'), "s0 s1", ""),
        ("My cohort,,,\n" + remarked("") + "# a comment\n", "s0", ""),
        (remarked('"tall,\nand old"', '6"'), "s0 s1", ""),
        ('remark,subject,file,label\n"tall\nand old",s0,r.csv,AF\n', "s0", ""),
    ],
    ids=range(9),
)
def test_every_row_is_used_or_named_in_a_note(tmp_path, caplog, content, subjects, note):
    assert [row.subject for row in read(tmp_path, content)] == subjects.split()
    assert len([m for m in caplog.messages if "These columns" not in m]) == bool(note)
    assert note in caplog.text


def test_a_note_is_given_once_however_many_studies_ask(tmp_path, caplog):
    (tmp_path / "c.csv").write_text(remarked("", "").replace("s1", "#12"))
    for name in (tmp_path / "c.csv", "qrs-demo", tmp_path / "c.csv"):
        CohortRegistry("demo" if name == "qrs-demo" else "own", 1, 1).add(
            "dde", str(name), signals=True, beats=False
        )
    assert caplog.text.count("line 3") == 1
