"""Read MPS text.

HiGHS's free parser is quick, and right on a tidy file. On others it may skip a section, take a
missing number for zero or invent a column, all without a word. So it gets the text as it stands
only if every line is tidy, and that reading counts only if HiGHS has no complaint. Any other file
is gathered line by line, which names the line at fault, and rewritten for HiGHS.
"""

from lpwarm.engine.parser import CutShort, Model, parse
from lpwarm.files.mps.content import gather
from lpwarm.files.mps.rewrite import rewrite
from lpwarm.files.mps.tidy import outline
from lpwarm.model.errors import Fault


def read_mps(text: str) -> Model:
    """The LP in plain MPS text, fixed or free."""
    return _as_it_stands(text) or _rewritten(text)


def _as_it_stands(text: str) -> Model | None:
    if (tidy := outline(text)) is None:
        return None
    try:
        # The one harmless warning is that tiny entries are dropped.
        model = parse(text, "mps", stop_at=lambda warning: "|value|" not in warning)
    except (Fault, CutShort, UnicodeDecodeError):  # HiGHS may cut a message inside a character.
        return None
    problem, names = model.problem, model.problem.col_names or ()
    doubtful = (
        names[-1:] != (tidy.last_column,)  # A bound on an unknown column has appended it.
        or tidy.bounds in names  # The vector's name was taken for a column's.
        or ((problem.col_upper < 0) & (problem.col_lower == 0)).any()  # Solvers differ on this.
    )
    return None if doubtful else model


def _rewritten(text: str) -> Model:
    content = gather(text)
    model = parse(rewrite(content), "mps")
    named = model.problem.replace(
        col_names=content.columns or None, row_names=content.constraints() or None
    )
    return Model(named, model.relaxed, (*content.messages, *model.messages))
