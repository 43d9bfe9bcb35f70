"""HiGHS's options file: ``name = value`` on each line, and comments after ``#``."""

from lpwarm.engine.settings import checked_settings
from lpwarm.files.disk import FilePath, blaming, read_bytes
from lpwarm.files.text import characters, numbered_lines, plain, quoted
from lpwarm.model.errors import Fault, InputError


def read_options(path: FilePath) -> dict[str, str]:
    """The options, each of which HiGHS has accepted."""
    options: dict[str, str] = {}
    with blaming(path):
        for number, line in numbered_lines(plain(characters(read_bytes(path)))):
            if setting := f" {line}".partition(" #")[0].strip():
                try:
                    options |= option_in(setting)
                except InputError as error:
                    raise Fault(str(error), number) from None
    return options


def option_in(setting: str) -> dict[str, str]:
    """The one option in ``name = value``."""
    name, equals, value = (part.strip() for part in setting.partition("="))
    if not equals or not setting.isprintable():
        raise InputError(f"{quoted(setting)} is not of the form NAME=VALUE")
    option = {name: value.strip("\"'")}
    checked_settings(option)
    return option
