"""Writes frames as an XLSX file, a column at a time.

Libraries that write a cell at a time would take most of a large run. Every text is written as an inline
string, so none can become a formula.
"""

import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

MAX_ROWS = 1_048_575
_MAX_CELL_UNITS = 32_767  # Of UTF-16, in which an emoji or a rare Chinese character takes two.
_CUT_MARK = "…"
# Excel has no day before 1900 or after 9999. It counts a 29 February 1900, which never was, and so it and
# other programs differ on the days before March. Moments outside these limits are written as text.
_DAY_ZERO = np.datetime64("1899-12-30")
_FIRST_DAY = np.datetime64("1900-03-01")
_AFTER_LAST_DAY = np.datetime64("10000-01-01")
_CHUNK_ROWS = 20_000
_OFFICE = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OFFICE}/spreadsheetml/2006/main"'
_RELATION = f"{_OFFICE}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# Cell styles, by place: plain, header, date and time.
_STYLES = f"""<styleSheet {_MAIN}>
<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><color rgb="FFFFFFFF"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FF14304F"/></patternFill></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="3"><xf xfId="0"/><xf xfId="0" fontId="1" fillId="2" applyFont="1" applyFill="1"/>
<xf xfId="0" numFmtId="164" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"""


def write_xlsx(sheets: Mapping[str, pd.DataFrame], path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, xml in _package_parts(list(sheets)).items():
            with archive.open(name, "w") as part:
                part.write(xml.encode())
        for number, frame in enumerate(sheets.values(), 1):
            with archive.open(f"xl/worksheets/sheet{number}.xml", "w") as part:
                for chunk in _sheet(frame):
                    part.write(chunk)


def _package_parts(names: list[str]) -> dict[str, str]:
    files = {f"worksheets/sheet{number}.xml": "worksheet" for number in range(1, len(names) + 1)}
    files["styles.xml"] = "styles"
    types = "".join(
        f'<Override PartName="/xl/{file}" ContentType="{_MEDIA}.{kind}+xml"/>'
        for file, kind in (files | {"workbook.xml": "sheet.main"}).items()
    )
    tabs = "".join(
        f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(names, 1)
    )
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_OFFICE}/package/2006/content-types"><Default Extension="rels" '
            f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>'
        ),
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}"><sheets>{tabs}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": _relationships(files),
        "xl/styles.xml": _STYLES,
    }


def _relationships(files: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{file}"/>'
        for number, (file, kind) in enumerate(files.items(), 1)
    )
    return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{links}</Relationships>'


def _sheet(frame: pd.DataFrame) -> Iterator[bytes]:
    letters = [_letters(place) for place in range(frame.shape[1])]
    area = f"A1:{letters[-1]}{len(frame) + 1}"
    widths = "".join(
        f'<col min="{place}" max="{place}" width="{_width(frame[name])}" customWidth="1"/>'
        for place, name in enumerate(frame, 1)
    )
    header = "".join(
        f'<c r="{letter}1" s="1"{_text(name)}' for letter, name in zip(letters, frame, strict=True)
    )
    yield (
        f'<worksheet {_MAIN}><dimension ref="{area}"/><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f'<cols>{widths}</cols><sheetData><row r="1">{header}</row>'
    ).encode()
    for first in range(0, len(frame), _CHUNK_ROWS):
        chunk = frame.iloc[first : first + _CHUNK_ROWS]
        row = pa.array(np.arange(len(chunk)) + first + 2).cast(pa.string())
        cells = [
            _joined(f'<c r="{letter}', row, '"', *_contents(chunk[name]))
            for letter, name in zip(letters, frame, strict=True)
        ]
        rows = pc.binary_join_element_wise('<row r="', row, '">', *cells, "</row>", "", null_handling="skip")
        yield pc.binary_join(pa.ListArray.from_arrays([0, len(rows)], rows), "")[0].as_buffer().to_pybytes()
    yield f'</sheetData><autoFilter ref="{area}"/></worksheet>'.encode()


def _joined(*pieces: pa.Array | str) -> pa.Array:
    """Null wherever a piece is, which leaves the cell out."""
    return pc.binary_join_element_wise(*pieces, "")


def _contents(column: pd.Series) -> tuple[pa.Array | str, ...]:
    """What follows each cell's reference."""
    kind = column.dtype.kind
    if kind == "M":
        return (_moments(column.to_numpy("datetime64[us]")),)
    if kind == "b":
        return ' t="b"><v>', _digits(column.astype("Int8")), "</v></c>"
    if kind in "iu" or (kind == "f" and not np.isinf(column).any()):
        return "><v>", _digits(column), "</v></c>"
    if kind == "f":
        words = pc.if_else(pa.array(column > 0), _text("infinite"), _text("-infinite"))
        return (pc.if_else(pa.array(np.isinf(column)), words, _joined("><v>", _digits(column), "</v></c>")),)
    places, values = pd.factorize(column)
    return (
        pa.array([_text(value) for value in values], pa.string()).take(pa.array(places, mask=places < 0)),
    )


def _moments(moments: np.ndarray) -> pa.Array:
    days = pd.Series((moments - _DAY_ZERO) / np.timedelta64(1, "D"))
    cells = _joined(' s="2"><v>', _digits(days), "</v></c>")
    is_outside = (moments < _FIRST_DAY) | (moments >= _AFTER_LAST_DAY)
    texts = [_text(text.replace("T", " ")) for text in np.datetime_as_string(moments[is_outside], "s")]
    return pc.replace_with_mask(cells, pa.array(is_outside), pa.array(texts, pa.string()))


def _digits(column: pd.Series) -> pa.Array:
    return pa.Array.from_pandas(column).cast(pa.string())


def _text(value: object) -> str:
    # XML can't hold control characters. Excel spells them _x0007_, so text of that shape is escaped too.
    unsafe = r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"
    text = re.sub(unsafe, lambda found: f"_x{ord(found[0]):04X}_", _fitted(str(value)))
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'


def _fitted(text: str) -> str:
    """The text, or as much as a cell holds with a mark where it was cut. No character is cut in half."""
    if 2 * len(text) <= _MAX_CELL_UNITS:
        return text
    units = np.cumsum([1 + (ord(character) > 0xFFFF) for character in text[: _MAX_CELL_UNITS + 1]])
    if units[-1] <= _MAX_CELL_UNITS:
        return text
    return text[: np.count_nonzero(units <= _MAX_CELL_UNITS - len(_CUT_MARK))] + _CUT_MARK


def _letters(place: int) -> str:
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def _width(column: pd.Series) -> int:
    lengths = {"M": [17], "O": [len(str(value)) for value in column.iloc[:50]]}.get(column.dtype.kind, [])
    return min(max(len(str(column.name)) + 2, 10, *lengths) + 2, 80)
