"""Commands written out again, for a reply that asks for one thing more than was typed."""

from bot.language.arguments import Crew, Heard, Picked, Reasoned, Release, Timed
from bot.language.papers import names_a_contact

_LONGEST_REPEATED = 160  # characters of somebody's own words


def repeatable(typed: str) -> str:
    """On one line; or nothing, if it is long or may hold an emergency contact, which is never stored."""
    line = "; ".join(" ".join(each.split()) for each in typed.splitlines() if each.strip())
    return "" if len(line) > _LONGEST_REPEATED or names_a_contact(typed) else line


def for_position(args: Picked, number: int) -> str:
    """The command with all that it said, made about one position."""
    parts = [args.word.upper()]
    if isinstance(args, Heard):
        parts += [args.text, "YES" if args.agrees else "NO", *args.units[:1], f"FOR {number}"]
    elif args.word == "ask":
        parts += [args.text, f"FOR {number}"]
    elif args.word == "ask next":
        parts.append(f"FOR {number}")
    else:
        parts.append(f"#{number}")
    if isinstance(args, Release) and args.route:
        parts.append(f"VIA {args.route}")
    if isinstance(args, Timed):
        parts.append(_when(args))
    elif isinstance(args, Crew):
        parts.append(args.phone.removeprefix("+1"))
    elif isinstance(args, Reasoned):
        parts[-1] += f": {reason}" if (reason := repeatable(args.reason)) else ""
    elif args.is_verbatim:
        parts.append(repeatable(args.text))
    return " ".join(filter(None, parts))


def _when(args: Timed) -> str:
    after, at = ("IN", "AT") if args.word == "relief" else ("ETA", "ETA")
    if args.span is not None:
        return f"{after} {int(args.span.total_seconds()) // 60} min"
    return "{} {:02}:{:02}".format(at, *args.time) if args.time else ""
