"""A whole library, with its history, as one JSON file that any kind of database can take back."""

import json
from datetime import datetime
from pathlib import Path

from sqlalchemy import delete, insert, select

from ..core.errors import InputError
from .connection import SCHEMA, library_url
from .files import data_folder, file_error, read_text, write_atomically
from .library import MODELS, Library, curve_of
from .schema import materials, revisions

LARGEST = 500 * 2**20


def back_up(library: Library, path: Path) -> None:
    with library.transaction() as connection:
        tables = {
            table.name: [dict(row) for row in connection.execute(select(table)).mappings()]
            for table in (materials, revisions)
        }
    text = json.dumps({"elastocalc_backup": SCHEMA, **tables}, ensure_ascii=False, default=datetime.isoformat)
    write_atomically(path, text.encode())


def restore(path: Path) -> Path:
    """Replaces the library with a backup. Gives the file in which what was there before is kept."""
    try:
        stored = json.loads(read_text(path, LARGEST))
        if stored["elastocalc_backup"] != SCHEMA:
            raise file_error(path, "is a backup from a newer version; update Elastocalc")
        kinds = {row["id"]: MODELS[row["kind"]] for row in stored["materials"]}
        for row in stored["revisions"]:
            row["saved_at"] = datetime.fromisoformat(row["saved_at"])
            kinds[row["material_id"]].build(row["inputs"])
            list(map(curve_of, row["curves"]))
    except InputError as error:
        raise error.placed(str(path)) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise file_error(path, "is not a whole backup of a library; choose a file made by Back up") from None

    stamp = datetime.now().strftime("%Y-%m-%d-%H%M%S-%f")
    kept = _set_aside_if_damaged(stamp)
    with Library() as library:
        if kept is None:
            data_folder().mkdir(parents=True, exist_ok=True)
            back_up(library, kept := data_folder() / f"before-restore-{stamp}.json")
        with library.transaction(writes=True) as connection:
            for table in (revisions, materials):
                connection.execute(delete(table))
            for table in (materials, revisions):
                if stored[table.name]:
                    connection.execute(insert(table), stored[table.name])
    return kept


def _set_aside_if_damaged(stamp: str) -> Path | None:
    try:
        with Library() as library:
            for model in MODELS.values():
                library.records(model)
    except InputError as error:
        if not any(sign in str(error) for sign in ("not a database", "malformed")):
            raise
        damaged = Path(library_url().database or "")
        return damaged.rename(damaged.with_name(f"{damaged.name}.damaged-{stamp}"))
    return None
