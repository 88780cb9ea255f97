"""Every word that a person reads or hears: Jinja templates in TOML files, one folder a channel.

A channel without its own wording for something uses that in `text/`.
"""

from message_templates.catalog import Catalog

__all__ = ["Catalog"]
