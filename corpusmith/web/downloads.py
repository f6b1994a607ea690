"""Tables as files to be saved, within what the caller may download."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import Response

from corpusmith.query.concordance.formats import save_rows
from corpusmith.text.tables import csv_lines
from corpusmith.web.access import Caller
from corpusmith.web.corpus_reader import CorpusReader
from corpusmith.web.errors import RefusalError
from corpusmith.web.rendering import attachment, download

TABLE_FORMATS = ("csv", "xlsx")
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def check_rows(reader: CorpusReader, total: int) -> None:
    """A download is whole or is refused; it is never cut short."""
    most = reader.service.download_limit
    if most is not None and total > most:
        raise RefusalError(
            422,
            f"A download has at most {most:,} rows, and this list has {total:,}. "
            "Raise the least count, give a pattern, or choose a part of the corpus.",
        )


def chart_download(name: str, svg: str) -> Response:
    return Response(svg, headers=attachment(f"{name}.svg"), media_type="image/svg+xml")


def table_download(
    caller: Caller, name: str, rows: Iterator[Sequence[object]], count: int
) -> Response:
    """A heading and so many rows after it, as .csv or .xlsx, as the name ends."""
    if name.endswith(".csv"):
        return download(caller, name, csv_lines(rows))
    with TemporaryDirectory() as folder:
        save_rows(Path(folder, name), rows, count)
        return Response(Path(folder, name).read_bytes(), headers=attachment(name), media_type=_XLSX)
