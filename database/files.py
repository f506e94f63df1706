"""Reading text as people save it, and writing so that a failure loses nothing."""

import codecs
import errno
import glob
import os
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from ..core.errors import InputError, Problem

ABANDONED = 600  # seconds


def data_folder() -> Path:
    return user_data_path("Elastocalc", appauthor=False)


def file_error(path: Path, message: str) -> InputError:
    return InputError(Problem("", message), place=str(path))


def read_bytes(path: Path, largest: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if (size := path.stat().st_size) > largest else file.read(largest + 1)
    except OSError as error:
        raise file_error(path, f"cannot be read ({error.strerror}); check the name and your access to it") from None
    if max(size, len(data)) > largest:
        raise file_error(path, f"is larger than the limit of {largest // 2**20} MB; check that it is the right file")
    return data


def read_text(path: Path, largest: int) -> str:
    """UTF-8, or what a byte-order mark declares. A legacy code page is refused: it cannot be told from its bytes."""
    data = read_bytes(path, largest)
    try:
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise file_error(path, f"line {line} is not UTF-8 text; save the file with the encoding UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: Path, data: bytes, private: bool = False) -> None:
    """The file holds either its old content or the whole of the new, whatever happens meanwhile."""
    target = path.resolve()
    scratch = target.parent / f".{target.name[:100]}.{secrets.token_hex(4)}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):  # replacing it would get round its protection
            raise PermissionError(0, "it is read-only")
        scratch.touch(0o600 if private else 0o666, exist_ok=False)
        with scratch.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        remedy = "free some space, or " * (error.errno == errno.ENOSPC) + "choose another name or folder"
        raise file_error(path, f"cannot be written ({error.strerror}); {remedy}") from None
    finally:
        with suppress(OSError):
            scratch.unlink()
    _remove_leftovers(target)


def _remove_leftovers(target: Path) -> None:
    """Of saves that were killed. A recent one may belong to another program that is saving now."""
    with suppress(OSError):
        for scratch in target.parent.glob(f".{glob.escape(target.name[:100])}.{'[0-9a-f]' * 8}.tmp"):
            if scratch.stat().st_mtime < time.time() - ABANDONED:
                scratch.unlink()
