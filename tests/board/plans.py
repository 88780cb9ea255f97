"""Florida's plan with a kind of deployment that has gates, modes and fields, whatever the shipped one has."""

from pathlib import Path

import bot.plans

_MORE = """
[deployments.flood]
title = "flood deployment"
words = ["flood deployment"]
required = ["box", "incident", "location", "depth"]
blocking = ["box", "incident", "location", "depth"]
time_limit = "12 h"
coordinator = "regional coordinator"
fields.depth = { title = "water depth", choices = { shallow = [], deep = [] } }
modes.now = {}
modes.standby = { gates = [{ name = "the word to move", holds = "orders" }] }
notices = [{ to = "regional coordinator", on = ["unfilled", "expired"] }]

[[deployments.flood.gates]]
name = "the tender's release"
holds = "pages"
resources = ["Water Tender"]
approvers = ["regional coordinator"]
"""


def with_floods(folder):
    path = folder / "florida.toml"
    path.write_text((Path(bot.plans.__file__).parent / "florida.toml").read_text() + _MORE)
    return str(path)
