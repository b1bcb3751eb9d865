"""Write text to an open file, or to a path all at once or not at all."""

import codecs
import csv
import errno
import gzip
import io
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any

from nx_list_recolor._read.labels import warn
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._text import Output, Path

# Other programs go by the name, and could not open text under one of these.
_BINARY_SUFFIXES = (
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers"),
    *(".parquet", ".feather", ".arrow", ".pkl", ".pickle"),
    *(".zip", ".7z", ".bz2", ".xz", ".zst", ".tar", ".tgz"),
)


def write_rows(rows: Iterable[Sequence[object]], path: Output, encoding: str) -> None:
    with text_output(path, encoding) as file:
        writer = csv.writer(file, lineterminator="\n")
        for row in rows:
            try:
                writer.writerow(row)
            except UnicodeEncodeError as error:
                raise InvalidInstance(f"cannot write row {row!r}: {error}") from None


@contextmanager
def text_output(path: Output, encoding: str) -> Iterator[Any]:
    with ExitStack() as stack:
        file: Any = path
        if isinstance(path, str | os.PathLike):
            name = os.fsdecode(path).lower()
            if name.removesuffix(".gz").endswith(_BINARY_SUFFIXES):
                warn(
                    f"{os.fsdecode(path)}: the name promises another format, but this "
                    "is text; end it in .csv, or in .json for a certificate, and "
                    "add .gz to compress the file"
                )
            file = stack.enter_context(_replacing(path))
            if name.endswith(".gz"):
                # No name and no time, so equal content gives equal bytes.
                compressed = gzip.GzipFile("", "wb", fileobj=file, mtime=0)
                file = stack.enter_context(compressed)
        elif not hasattr(path, "write"):
            raise InvalidInstance(
                f"expected a path or an open file, got {type(path).__name__}"
            )
        if _is_binary(file):
            try:
                # Unlike a TextIOWrapper, this never closes the file.
                file = codecs.getwriter(encoding)(file)
            except LookupError:
                raise InvalidInstance(f"encoding: {encoding!r} is unknown") from None
        yield file


def _is_binary(file: Any) -> bool:
    if isinstance(file, io.TextIOBase):
        return False
    # Wrappers such as tempfile's share no base class with what they wrap.
    try:
        file.write("")
    except TypeError:
        return True
    return False


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """Yield a file that takes the place of `path` if the block succeeds."""
    exists = os.path.exists(path)
    if exists and not os.path.isfile(path):
        # A pipe or a device must not be replaced.
        with open(path, "wb") as file:
            yield file
        return
    if exists and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
    try:
        # tempfile would ignore the umask, and make every new file private.
        with open(draft, "xb") as file:
            if exists:
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        try:
            os.replace(draft, target)
        except PermissionError as error:
            raise _in_use(error, path) from None
    except OSError as error:
        if error.filename == draft:
            error.filename = os.fspath(path)
        raise
    finally:
        with suppress(OSError):
            os.remove(draft)


def _in_use(error: PermissionError, path: Path) -> PermissionError:
    """Explain a refusal to replace a file, for which Windows gives no reason."""
    reason = (
        f"{error.strerror}; the file is probably open in a program such as Excel, "
        "so close it there or write under another name"
    )
    windows_code = getattr(error, "winerror", None)
    return type(error)(error.errno, reason, os.fspath(path), windows_code)
