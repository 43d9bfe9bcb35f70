"""Save and load a basis, in HiGHS's format or in the MPS basis format."""

import os
from collections import Counter

from lpwarm.files.basis import highs, mps
from lpwarm.files.disk import FilePath, blaming, read_bytes, write_text
from lpwarm.files.text import decode, numbered_lines, plain, quoted
from lpwarm.model.arrays import Names
from lpwarm.model.basis import Basis, default_names
from lpwarm.model.errors import Fault, InputError

_FORMATS = {"highs": highs.lines, "mps": mps.lines}


def save(basis: Basis, path: FilePath, format: str | None) -> None:
    """``Basis.save``."""
    with blaming(path):
        if format is None:
            format = "mps" if os.fsdecode(path).lower().endswith(".mps") else "highs"
        if not isinstance(format, str) or format not in _FORMATS:
            raise InputError(f"format is {format!r}: it must be 'highs' or 'mps'")
        cols = _writable("column", basis.col_names or default_names("c", basis.col_status.size))
        rows = _writable("row", basis.row_names or default_names("r", basis.row_status.size))
        text = "".join(f"{line}\n" for line in _FORMATS[format](basis, cols, rows))
    write_text(path, text)


def load(path: FilePath, encoding: str | None) -> Basis:
    """``Basis.load``."""
    with blaming(path):
        lines = list(numbered_lines(decode(read_bytes(path), encoding)))
        number, first = next((each for each in lines if not each[1].startswith("*")), lines[-1])
        if first.lstrip().startswith("HiGHS"):
            return highs.parse(lines)
        if first.upper().split()[:1] == ["NAME"]:
            return mps.parse(lines)
        raise Fault(
            f"a basis file begins with HiGHS_basis_file or with NAME, not {quoted(first)}", number
        )


def _writable(kind: str, names: Names) -> Names:
    """``names``, if each would read back as itself and as no other."""
    for name in names:
        if not name or name != plain(name).strip() or min(name) < " " or "\x7f" in name:
            raise Fault(f"a basis file cannot hold the {kind} name {name!r}")
    if len(set(names)) < len(names):
        raise Fault(f"several {kind}s have the name {Counter(names).most_common(1)[0][0]!r}")
    return names
