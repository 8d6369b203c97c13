"""What the formats' specifications allow, although the usual programs seldom write it."""

import io
import zipfile

import pytest

from planning.domain.common.errors import PlanningError
from planning.importing.files import read_table
from planning.tables.cells import Marked
from planning.tables.problems import AmbiguityError
from planning.tables.table import ReadOptions
from tests.support.workbooks import xlsx


def rows(data):
    return list(read_table(data.encode() if isinstance(data, str) else data, ReadOptions()).rows.values())


@pytest.mark.parametrize(
    ("code", "sign"), [("&quot;R$&quot; #,##0.00", "R$"), ("[$€-407]#,##0;[Red]-#,##0", "€"), ("Euro Currency", "€")]
)
def test_currency_formats_of_spreadsheet_ml_and_of_a_parent_style(code, sign):
    data = f"""<Workbook><Styles>
    <Style ID="a"><NumberFormat Format="{code}"/></Style><Style ID="b" Parent="a"/></Styles>
    <Worksheet Name="S"><Table><Row><Cell><Data Type="String">Fee</Data></Cell></Row>
    <Row><Cell StyleID="b"><Data Type="Number">5</Data></Cell></Row></Table></Worksheet></Workbook>"""
    assert rows(data) == [[Marked(5, sign)]]


def test_a_rowspan_of_zero_lasts_to_the_end_of_its_group():
    data = """<table><tr><th>Dept<th>Units<tbody><tr><td rowspan="0">Arts<td>1<tr><td>2</tbody>
    <tbody><tr><td>Law<td>3</table>"""
    assert rows(data) == [["Arts", "1"], ["Arts", "2"], ["Law", "3"]]


def test_a_list_shows_its_selected_option_or_its_first():
    data = """<table><tr><th>Units<th>Students<th>Fee<tr><td><select><option>1<option selected>3<option>4</select>
    <td><select><option>5<option>6</select><td><input value="70"><input type="hidden" value="8"></table>"""
    assert rows(data) == [["3", "5", "70"]]


def test_an_xlsx_whose_main_part_has_another_name():
    source, file = zipfile.ZipFile(io.BytesIO(xlsx(S=[["Course", "Units"], ["Kites", 3]]))), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            content = source.read(name).replace(b"xl/workbook.xml", b"xl/main.xml").replace(b"xl/", b"book/")
            archive.writestr(name.replace("workbook.xml", "main.xml").replace("xl/", "book/"), content)
    assert rows(file.getvalue()) == [["Kites", 3]]


def test_an_ods_table_without_a_name():
    row = "<table:table-row><table:table-cell><text:p>{}</text:p></table:table-cell></table:table-row>".format
    body = f"<office:spreadsheet><table:table>{row('Course')}{row('Kites')}</table:table></office:spreadsheet>"
    assert rows(f"<office:document>{body}</office:document>") == [["Kites"]]


@pytest.mark.parametrize("form", ["[{},{}]", '{{"count": 2, "data": {{"rows": [{},{}]}}}}', "{}\n{}\n"])
def test_json_records(form):
    data = form.format('{"name": "Kites", "units": 1.5, "staff": ["A", "B"]}', '{"units": 3, "name": null}')
    assert rows(data) == [["Kites", 1.5, "A\nB"], ["", "3", ""]]


@pytest.mark.parametrize("data", ['[{"a": 1}, {"a"', '{"a": 1}', '{"a": [{"b": 1}], "c": [{"d": 1}]}', "[" * 5000])
def test_other_json_is_refused_as_json(data):
    with pytest.raises(PlanningError, match="This file is JSON"):
        rows(data)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("gbk", "风筝制作,灯塔维护"),
        ("big5", "風箏製作,燈塔維護"),
        ("cp949", "연 만들기,등대 관리"),
        ("cp932", "凧の作り方,灯台の管理"),
        ("windows-1251", "Воздушные змеи,Маяки"),
    ],
)
def test_the_likeliest_encoding_is_offered_first(encoding, text):
    with pytest.raises(AmbiguityError) as raised:
        rows(f"Course,Title,Units\n{text},3\n".encode(encoding))
    assert next(iter(raised.value.choices)) == encoding
