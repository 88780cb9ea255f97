"""A host's DATABASE_URL is written for libpq. asyncpg reads most of it, and sends the server the rest."""

import ssl
from urllib.parse import parse_qsl, quote, urlencode

from store.errors import StoreError

_PATIENCE = 5  # seconds to wait for a connection, unless the address says
_ENCRYPTED = ("require", "verify-ca", "verify-full")
# A server would refuse these as settings that it does not know. They tune libpq, or some other client.
_FOR_OTHER_CLIENTS = frozenset({
    "channel_binding", "connect_timeout", "fallback_application_name", "gssdelegation", "gssencmode",
    "keepalives", "keepalives_count", "keepalives_idle", "keepalives_interval", "load_balance_hosts",
    "max_protocol_version", "min_protocol_version", "sslcertmode", "sslcompression", "sslsni",
    "tcp_user_timeout",
    "connection_limit", "pgbouncer", "pool_timeout", "schema", "socket_timeout", "ssl", "requiressl", "supa",
})  # fmt: skip


def for_asyncpg(url: str) -> tuple[str, float]:
    """The address without what asyncpg would choke on, and the seconds to wait for a connection."""
    base, given = url.partition("?")[0], _options(url)
    options = {name: value for name, value in given.items() if name not in _FOR_OTHER_CLIENTS}
    wants_tls = given.get("channel_binding") == "require" or given.get("ssl", given.get("requiressl")) in (
        "1", "true", "require",
    )  # fmt: skip
    if options.get("sslrootcert") == "system":
        if not (trusted := ssl.get_default_verify_paths().cafile):
            raise StoreError("This system lists no certificates. Give sslrootcert in DATABASE_URL as a path.")
        options["sslrootcert"] = trusted
        options.setdefault("sslmode", "verify-full")
    if wants_tls and options.get("sslmode") not in _ENCRYPTED:
        options["sslmode"] = "require"
    if not (patience := given.get("connect_timeout", "0")).isdecimal():
        raise StoreError(f"DATABASE_URL has connect_timeout={patience}. Give it in whole seconds.")
    query = urlencode(options, quote_via=quote)
    return f"{base}?{query}" if query else base, int(patience) or _PATIENCE


def warning(url: str) -> str:
    """Where the address asks for more than is done."""
    options = _options(url)
    is_proven = options.get("sslmode") == "verify-full" or options.get("sslrootcert") == "system"
    if options.get("channel_binding") != "require" or is_proven:
        return ""
    return (
        "DATABASE_URL asks for channel binding, which the driver cannot do. The connection is encrypted, "
        "but the server does not prove who it is. Add sslmode=verify-full&sslrootcert=system."
    )


def _options(url: str) -> dict[str, str]:
    return dict(parse_qsl(url.partition("?")[2]))
