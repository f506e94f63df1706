"""A text file, a workbook or a paste as grids of cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ..files import read_bytes
from .vocabulary import normal, role_named

LARGEST = 200 * 2**20
LARGEST_WORKBOOK = 60 * 2**20
# Tried in turn; the one under which most of the headings are words that we know is taken.
LEGACY_ENCODINGS = ("cp1252", "cp932", "gb18030", "cp1251", "cp1250", "cp1257", "big5", "cp949")
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 600  # lines from which the delimiter and the decimal mark are judged
_NUMERIC = re.compile(r"[-+−]?[\d.,' \u00a0\u202f]*\d[\d.,]*(?:[eE][-+]?\d+)?")
_GROUPED = {
    mark: re.compile(rf"[-+−]?[1-9]\d{{0,2}}(?:[{mark}' \u00a0\u202f]\d{{3}})+(?:[^\d{mark}]\d*)?") for mark in ".,"
}


@dataclass(frozen=True)
class Grid:
    """`rows` can be called for a fresh pass, so that a million of them are never held as cells."""

    name: str
    rows: Callable[[], Iterator[Sequence[Any]]]
    count: int
    decimal: str = "."

    def number(self, cell: Any) -> float | None:
        if not isinstance(cell, str):
            return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else None
        text, grouping = cell.strip(), "," if self.decimal == "." else "."
        if not _NUMERIC.fullmatch(text) or not text.isascii():
            # Full-width digits, and the accountant's (1.5) and 1.5- for a negative number
            text = re.sub(r"^\((\d+[.,]\d+)\)$|^([\d.,]+)-$", lambda match: f"-{match[1] or match[2]}", normal(text))
            if not _NUMERIC.fullmatch(text):
                return None
        if _GROUPED[grouping].fullmatch(text):
            text = re.sub(rf"[{grouping}' \u00a0\u202f]", "", text)
        try:
            return None if grouping in text else float(text.replace(",", ".").replace("−", "-"))
        except ValueError:
            return None


def read_grids(path: Path, encoding: str = "", decimal: str = "", guess_encoding: bool = True) -> list[Grid]:
    """A workbook is known by its content, whatever its name says."""
    data = read_bytes(path, LARGEST)
    try:
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return _workbook(data, decimal)
        return [text_grid(path.stem, decode(data, encoding, guess_encoding), decimal)]
    except InputError as error:
        raise error.within(str(path)) from None


def decode(data: bytes, encoding: str = "", guess: bool = True) -> str:
    declared = encoding or next((name for bom, name in _BOMS if data.startswith(bom)), "")
    if not declared and data[:200].count(0) > len(data[:200]) / 10:
        declared = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        return data.decode(declared or "utf-8")
    except LookupError:
        raise InputError.about(
            "--encoding", f"'{encoding}' is not known; use a name such as cp1252 or shift_jis"
        ) from None
    except UnicodeError:
        if declared:
            raise InputError.about(
                "--encoding",
                f"the file is not text in {declared}; name its encoding, or check that it is the right file",
            ) from None
    from charset_normalizer import from_bytes

    foreign = b"\n".join(islice((line for line in data[: 2**20].splitlines() if not line.isascii()), 200))
    likely = from_bytes(foreign, cp_isolation=list(LEGACY_ENCODINGS)).best()
    if not guess:
        raise InputError.about(
            "--encoding",
            "the file is not UTF-8, and its code page cannot be told for sure; name it, such as cp1252 for Western "
            "Europe",
        )

    def score(name: str) -> tuple[int, bool]:
        words = re.split(r"[\t;,\n]", foreign.decode(name, "replace"))
        known = sum(not word.isascii() and role_named(word) is not None for word in words) - sum(
            "\ufffd" in word for word in words
        )
        return known, known > 0 and likely is not None and codecs.lookup(likely.encoding).name == codecs.lookup(
            name
        ).name

    return data.decode(max(LEGACY_ENCODINGS, key=score), "replace")


def text_grid(name: str, text: str, decimal: str = "") -> Grid:
    lines = (
        text.lstrip("\ufeff")
        .rstrip("\x1a")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
        .replace("\0", "")
        .splitlines(keepends=True)
    )
    stated = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.DOTALL) if lines else None
    sample = lines[:100] + lines[100 :: max(len(lines) // _SAMPLE, 1)]
    delimiter = stated[1] if stated else _delimiter(sample)
    if stated:
        lines[0] = "\n"
    cells = (cell.strip() for row in _split(sample, delimiter) for cell in row)
    return Grid(name, lambda: _split(lines, delimiter), len(lines), decimal or _decimal_mark(cells))


def _split(lines: list[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        # In a heading a single space lies within a name, and a unit in brackets belongs to the word before it.
        gaps = re.compile(r"\s{2,}|\t"), re.compile(r"\s+(?![(\[])")
        for line in map(str.strip, lines):
            words = (
                line.split()
                if re.match(r"[-+−]?[.,]?\d", line)
                else gaps[not gaps[0].search(line)].split(line.lstrip("#% "))
            )
            yield [word.strip('"') for word in words] if '"' in line else words
        return
    try:
        yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    except csv.Error as error:
        raise InputError.about("", f"is not a table of text ({error}); look for an unclosed quotation mark") from None


def _delimiter(sample: list[str]) -> str:
    """That which most often gives the same count of cells with numbers among them.

    A comma may be a decimal mark, so it comes late.
    """

    def score(delimiter: str) -> float:
        rows = (next(_split([line[:10000]], delimiter), []) for line in sample)
        counts = Counter(
            len(row) for row in rows if len(row) > 1 and any(_NUMERIC.fullmatch(cell.strip()) for cell in row)
        )
        return max(counts.values(), default=0)

    scores = {delimiter: score(delimiter) for delimiter in "\t;|, "}
    chosen = next(delimiter for delimiter, count in scores.items() if count >= 0.7 * max(scores.values()))
    # "1,5 2,5" is two numbers with decimal commas, not three cells.
    spaced = sum(bool(re.match(r"\s*[-+]?\d+,\d+\s+[-+]?\d+,\d", line)) for line in sample)
    return " " if chosen == "," and spaced > scores[","] / 2 else chosen


def _decimal_mark(cells: Iterator[str]) -> str:
    numbers = [cell for cell in cells if _NUMERIC.fullmatch(cell)]
    # A mark is surely the decimal one if it comes last and does not group thousands.
    sure = {
        mark: sum(
            bool(re.search(rf"\{mark}\d*(?:[eE].*)?$", n)) and n.count(mark) == 1 and not _GROUPED[mark].fullmatch(n)
            for n in numbers
        )
        for mark in ".,"
    }
    doubtful = next((n for n in numbers if "," in n), None)
    if doubtful and not any(sure.values()):
        raise InputError.about(
            "--decimal",
            f"in '{doubtful}' the comma could mark decimals or thousands; say which mark is the decimal one",
        )
    return "," if sure[","] > sure["."] else "."


def _workbook(data: bytes, decimal: str) -> list[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    if len(data) > LARGEST_WORKBOOK:
        raise InputError.about(
            "", f"is larger than the limit of {LARGEST_WORKBOOK // 2**20} MB for workbooks; save it as CSV"
        )
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except CalamineError as error:
        raise InputError.about(
            "", f"cannot be read as a workbook ({error}); save it again, without a password"
        ) from None
    grids = []
    for name, rows in sheets.items():
        texts = (cell.strip() for row in rows[:_SAMPLE] for cell in row if isinstance(cell, str))
        grids.append(Grid(name, rows.__iter__, len(rows), decimal or _decimal_mark(texts)))
    return grids
