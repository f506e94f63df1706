"""Finds the library's database, connects to it and brings its schema up to date."""

import os
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError

from ..core.errors import InputError, Problem
from .files import data_folder, read_text, write_atomically

SETTING = "ELASTOCALC_LIBRARY"
SCHEMA = "1"  # the newest revision in migrations/versions
_REMEDIES = {
    "locked": "close other programs that use it",
    "full": "free some space",
    "readonly": "check your right to write to the file and its folder",
    "unable to open": "check that its folder is there, and your right to write to it",
}


class LibraryError(InputError):
    """The library cannot be opened, read or written."""

    def __init__(self, place: str, message: str) -> None:
        super().__init__(Problem("", message), place=place)


def library_url(location: str | Path | None = None) -> URL:
    """From a path or an SQLAlchemy URL; by default from the environment, the saved setting, or the data folder."""
    saved = read_text(_setting_file(), 2**20).strip() if _setting_file().is_file() else ""
    where = str(location or os.environ.get(SETTING) or saved or data_folder() / "library.db")
    if "://" not in where and "password=" not in where.lower():
        return URL.create("sqlite", database=str(Path(where).expanduser()))
    try:
        # A second @ means a password that is not escaped, part of which would pass for the host and be shown.
        url = make_url(where) if where.count("@") <= 1 else None
    except (ArgumentError, ValueError):
        url = None
    if url is None:
        raise LibraryError(
            SETTING, "is neither a path nor a URL such as postgresql://user@host/name; in a password, write @ as %40"
        )
    return url.set(drivername="postgresql+psycopg") if url.drivername in ("postgres", "postgresql") else url


def save_location(location: str) -> None:
    """Readable by the user alone, since it may hold a password. Empty for the default."""
    _setting_file().parent.mkdir(parents=True, exist_ok=True)
    write_atomically(_setting_file(), location.encode(), private=True)


def _setting_file() -> Path:
    return data_folder() / "library-location.txt"


def failure(url: URL, error: Exception) -> LibraryError:
    if isinstance(error, ImportError):
        return LibraryError(
            describe(url), 'the driver for this database is not installed; for PostgreSQL: pip install ".[postgresql]"'
        )
    cause = (str(getattr(error, "orig", error)).splitlines() or [""])[0]
    for secret in filter(None, (url.password, url.query.get("password"))):
        cause = cause.replace(str(secret), "***")
    remedy = "check the server and your account"
    if url.get_backend_name() == "sqlite":
        remedy = next((words for sign, words in _REMEDIES.items() if sign in cause), "restore it from a backup")
    return LibraryError(describe(url), f"the library cannot be used ({cause}); {remedy}, or choose another location")


def describe(url: URL) -> str:
    """For messages, and so without any password."""
    return (
        url.database or ""
        if url.get_backend_name() == "sqlite"
        else url.set(query={}).render_as_string(hide_password=True)
    )


def connect(url: URL) -> Engine:
    remote = url.drivername.startswith("postgresql")
    engine = create_engine(url, pool_pre_ping=remote, connect_args={"connect_timeout": 5} if remote else {})
    if url.get_backend_name() == "sqlite":
        Path(url.database or ".").parent.mkdir(parents=True, exist_ok=True)

        @event.listens_for(engine, "connect")
        def leave_transactions_to_us(connection: Any, _: Any) -> None:
            connection.isolation_level = None  # the driver would commit each CREATE TABLE on its own
            connection.execute("PRAGMA foreign_keys = ON")

        @event.listens_for(engine, "begin")
        def begin(connection: Connection) -> None:
            # A writer takes the lock first, so that a second copy of the program waits instead of failing.
            connection.exec_driver_sql(
                "BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN"
            )

    return engine


def schema_version(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.scalar(text("SELECT version_num FROM alembic_version"))


def migrate(connection: Connection) -> bool:
    """True if the library is new."""
    from alembic import command  # slow to import, and needed only once per release
    from alembic.config import Config
    from alembic.util import CommandError

    if connection.dialect.name == "postgresql":  # or two first starts would both make the tables
        connection.execute(text("SELECT pg_advisory_xact_lock(20131)"))
    is_new = schema_version(connection) is None
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    try:
        command.upgrade(config, "head")
    except CommandError:
        raise LibraryError(
            describe(connection.engine.url), "this library was made by a newer version; update Elastocalc"
        ) from None
    return is_new
