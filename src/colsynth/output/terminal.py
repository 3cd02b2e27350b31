"""Tables for a terminal. No number is ever cut short: a wide table continues below."""

import io
from collections.abc import Iterator
from typing import IO

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from colsynth.output.document import Document, Sheet

_GAP = 2
_NARROWEST_TEXT = 16  # a column of words wraps down to this width before its table is split
_RULE_UNDER_HEADER = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")


def console(file: IO[str], width: int | None = None) -> Console:
    """A console on which users' text is only text."""
    if width is None and not file.isatty():
        width = 80
    return Console(file=file, width=width, markup=False, emoji=False, highlight=False, force_jupyter=False)


def show(document: Document, screen: Console) -> None:
    if document.title:
        screen.print(Text(document.title, style="bold"))
    screen.print(Text(document.headline))
    for sheet in (*document.sheets, *document.basis):
        if not sheet.detail:
            screen.print()
            show_sheet(sheet, screen)


def as_text(document: Document, width: int = 80) -> str:
    text = io.StringIO()
    show(document, console(text, width))
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())


def show_sheet(sheet: Sheet, screen: Console) -> None:
    sides = sheet.sides
    for number, widths in enumerate(_bands(sheet, screen.width)):
        screen.print(Text(f"\n{sheet.title}, continued" if number else sheet.title, style="bold"))
        table = Table(box=_RULE_UNDER_HEADER, show_edge=False, padding=(0, _GAP - 1, 0, 0), pad_edge=False)
        for column, width in widths.items():
            table.add_column(Text(sheet.headers[column]), justify=sides[column], width=width, overflow="fold")
        for row in sheet.rows:
            table.add_row(*(Text(row[column].text) for column in widths))
        screen.print(table)
    if sheet.note:
        screen.print(Text(sheet.note))


def _bands(sheet: Sheet, room: int) -> Iterator[dict[int, int]]:
    """The widths of as many columns as fit at a time. Each band repeats the first column."""
    least, most = zip(
        *(_width_range(sheet, column, room) for column in range(len(sheet.headers))), strict=True
    )
    band = {0: least[0]}
    for column in range(1, len(least)):
        if len(band) > 1 and _spare(band, room) < least[column] + _GAP:
            yield _widened(band, most, room)
            band = {0: least[0]}
        band[column] = least[column]
    yield _widened(band, most, room)


def _width_range(sheet: Sheet, column: int, room: int) -> tuple[int, int]:
    """The least width that breaks no word or number, and the width at which nothing wraps."""
    header, cells = sheet.headers[column], [row[column].text for row in sheet.rows]
    most = max(1, *map(cell_len, (header, *cells)))
    longest_word = max(map(cell_len, " ".join((header, *cells)).split()), default=1)
    least = max(longest_word, min(max(map(cell_len, cells), default=0), _NARROWEST_TEXT))
    return min(least, max(room // 2 - _GAP, 1)), most


def _spare(widths: dict[int, int], room: int) -> int:
    return room - sum(widths.values()) - _GAP * (len(widths) - 1)


def _widened(widths: dict[int, int], most: tuple[int, ...], room: int) -> dict[int, int]:
    """Spare room goes to the columns that lack the most, which are those of wrapped text."""
    for _ in range(_spare(widths, room)):
        neediest = max(widths, key=lambda column: most[column] - widths[column])
        widths[neediest] = min(widths[neediest] + 1, most[neediest])
    return widths
