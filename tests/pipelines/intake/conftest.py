"""Fixtures for the tests of reading registers."""

import io

import openpyxl
import pytest


@pytest.fixture
def read(make_site, tables_of):
    """The intake tables of a site with one register, or with several given by name."""

    def read_site(registers, settings="", as_of=None):
        named = registers if isinstance(registers, dict) else {"log.csv": registers}
        files = {f"registers/{name}": content for name, content in named.items()}
        return tables_of(make_site(files | {"site.yaml": settings}), "events", as_of=as_of)

    return read_site


@pytest.fixture
def workbook():
    """The bytes of an XLSX file, from each sheet's rows. `merged` are ranges of its last sheet."""

    def save(sheets, merged=()):
        book, saved = openpyxl.Workbook(), io.BytesIO()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        book.save(saved)
        return saved.getvalue()

    return save
