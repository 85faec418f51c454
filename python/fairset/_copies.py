"""A certificate names files and their hashes, so an input from memory is saved beside it, and read back from there."""

import csv
import hashlib
import io
import os
import tempfile
from collections.abc import Callable

from fairset import _native
from fairset._tables import Table

_DIGEST_LETTERS = 8


class Copies:
    """Each copy is named after its content, so it never replaces one that an earlier certificate needs.

    As a context, it removes its new files if the call fails.
    """

    def __init__(self, certificate: str) -> None:
        self._certificate = certificate
        self._new: list[str] = []

    @property
    def are_wanted(self) -> bool:
        return bool(self._certificate)

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, *_: object) -> None:
        while kind is not None and self._new:
            os.remove(self._new.pop())

    def of_text(self, name: str, extension: str, content: str) -> str:
        """Returns the path."""
        if self._certificate == "-":
            raise _native.InputError(f"{name} is saved beside the certificate; name a file for that")
        digest = hashlib.sha256(content.encode()).hexdigest()[:_DIGEST_LETTERS]
        path = f"{os.path.splitext(self._certificate)[0]}.{name}.{digest}.{extension}"
        is_new = not os.path.lexists(path)
        _native.write_file(path, content)
        if is_new:
            self._new.append(path)
        return path

    def of_table(self, table: Table, read: Callable[[str], _native.Table]) -> _native.Table:
        cells = table.native
        content = io.StringIO()
        # In quotes, no title or cell can pass for a comment or for another delimiter.
        writer = csv.writer(content, lineterminator="\n", quoting=csv.QUOTE_ALL)
        writer.writerow(cells.header())
        writer.writerows(map(cells.row, range(cells.row_count())))
        copy = read(self.of_text(table.name, "csv", content.getvalue()))
        if copy.header() != cells.header() or not copy.has_cells_of(cells):
            cause = "".join(f" ({note})" for note in copy.notes())
            raise _native.InputError(
                f"{table.name}: a certificate needs it as a file, and as CSV it reads differently{cause}; "
                "drop its blank rows and totals, or save it yourself and give the path"
            )
        return copy

    def of_graph(self, call: _native.GraphCall) -> str:
        """Returns the path of an HIF file, which holds any weights, capacities, floors and names."""
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "graph.json")
            call.write(path, "hif")
            with open(path, encoding="utf-8") as file:
                return self.of_text("graph", "json", file.read())
