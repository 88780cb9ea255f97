"""The keys of stored documents that no model describes, as they are found in a SQLite database."""

import json
import sqlite3
from collections import defaultdict
from contextlib import closing


def found_in(path):
    """Each document as the path of its kind, such as `log entry.asked`, and its keys."""
    with closing(sqlite3.connect(path)) as database:
        found = [
            (f"log entry.{k}", json.loads(v)) for k, v in database.execute("SELECT kind, facts FROM log")
        ]
        for key, value in database.execute("SELECT key, value FROM standing_log"):
            found.append((f"standing fact.{json.loads(key)[0]}", json.loads(value or "null")))
        for (state,) in database.execute("SELECT state FROM missions"):
            mission = json.loads(state)
            found += [(f"mission.ladders.{each['purpose']}", each["facts"]) for each in mission["ladders"]]
            for name in ("errand", "upkeep"):  # version 1's name, and the present one
                if upkeep := mission.get(name):
                    found.append((f"mission.{name}.{upkeep['kind']}", upkeep["facts"]))
    return {(kind, frozenset(facts) - {"format_version"}) for kind, facts in found if facts is not None}


def pin_of(documents):
    """Lines of `kind.key: always`, or `sometimes` if some documents of that kind go without it."""
    kinds = defaultdict(list)
    for kind, keys in documents:
        kinds[kind].append(keys)
    return {
        f"{kind}.{key}: {'always' if all(key in keys for keys in each) else 'sometimes'}"
        for kind, each in kinds.items()
        for key in frozenset().union(*each)
    }


def changes(documents, pin, may_add=False):
    """Keys that the pinned version always wrote and that are missing, and keys that it never wrote."""
    often = dict(line.rsplit(": ", 1) for line in pin)
    always = [path.rpartition(".") for path in often if often[path] == "always"]
    gone = {
        f"{kind}.{key} (gone)"
        for kind, keys in documents
        for of, _, key in always
        if of == kind and key not in keys
    }
    new = {f"{kind}.{key}" for kind, keys in documents for key in keys} - often.keys()
    return sorted(gone | {f"{path} (new)" for path in new if not may_add})
