"""The workbook, as another program reads it."""

import openpyxl
import pandas as pd

import circa


def test_numbers_are_numbers_and_no_text_is_a_formula(tmp_path):
    clients = pd.DataFrame(
        {"id": ["=1+1", "b"], "zip": ["01067", "10115"], "x": [0, 3], "y": 0, "demand": [2, 1.5]}
    )
    sites = pd.DataFrame({"id": ["@P"], "x": [0], "y": [4], "opening_cost": [1000]})
    result = circa.locate_facilities(clients, sites, problem="uflp", currency="$", unit="min")
    result.save(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Summary", "Sites", "Clients", "Changes", "Rules"]
    assert dict(book["Summary"].values)["total cost"] == 1015.5
    sheet = book["Clients"]
    assert list(sheet.values)[1] == ("=1+1", "01067", 0, 0, 2, "@P", 4, 8)
    assert {cell.data_type for page in book for row in page for cell in row} == {"s", "n"}
    assert [cell.number_format for cell in sheet[2][-2:]] == ['#,##0.00" min"', '"$"#,##0.00']
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:H3")
