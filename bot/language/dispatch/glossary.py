"""The labels that dispatch systems put before a field, and those that a region adds."""

import re
from collections.abc import Iterable

# What a region's own label may mean.
MEANINGS = (
    "type", "address", "place", "apartment", "city", "cross streets", "box", "channel", "incident number",
    "notes", "agency", "latitude", "longitude", "alarm", "ignore",
)  # fmt: skip

_LABELS = {
    "type": """call, call type, calltype, ct, type, typ, nature, nat, noc, nature of call,
        nature of incident, incident type, inc type, event type, evt type, ev type, type of call,
        type of incident, problem, prob, complaint, chief complaint, call desc, call description, type code,
        call code, cfs type, alarm type, fire type, fire call type, final type, initial type, dispatch type,
        dispatched as, reported as, what, inc desc, incident desc, event desc, event code, incident code,
        inc code, nature code, situation, signal, sig, activity, reason, classification, call class,
        emergency, tc, tp""",
    "subtype": "subtype, sub type, event subtype, sub, sub nature, type desc, modifier, detail, code",
    "address": """addr, address, adr, add, ad, loc, location, locn, where, at, street, street address, scene,
        incident location, incident address, inc loc, inc addr, call address, call location, event location,
        event address, full address, address1, intersection, respond to""",
    "place": """place, pl, place name, common name, common place, common, cn, business, business name, bus,
        biz, landmark, premise, premises, premise name, prem, location name, loc name, site, site name,
        facility, occupancy, complex, subdivision, building name, alias""",
    "apartment": """apt, apartment, suite, ste, room, rm, lot, bldg, building, floor, apt suite, apt unit,
        apt lot""",
    "city": """city, cty, town, twp, township, muni, mun, municipality, community, venue, boro, borough,
        village""",
    "cross streets": """x, xs, xst, xsts, xstr, xstreet, xstreets, x st, x sts, x str, x street, x streets,
        cross, crs, cs, cross st, cross sts, cross street, cross streets, crossstreet, crossstreets, crosses,
        crossroads, cross roads, xroads, btwn, btw, between, near, nearest intersection, low cross,
        high cross, low xst, high xst, nearest cross, closest intersection, cross of""",
    "box": """box, bx, fire box, firebox, fbox, box area, box alarm, box card, alarm box, run card, runcard,
        card, ma box, mabas box, mutual aid box, box id, box assignment""",
    "zone": """beat, fire beat, esn, esz, zone, fire zone, response area, resp area, response zone, run area,
        area, district, dist, fire district, grid, map, map grid, map page, quadrant, quad, sector, ra,
        phantom""",
    "channel": """channel, channels, chan, chnl, ch, radio channel, radio channels, radio chan, radio ch,
        tac, tac channel, tac chan, tac ch, tactical, tactical channel, talkgroup, talk group, tg, tgrp, ops,
        ops channel, op channel, fireground, fire ground, fg, freq, frequency, assigned channel,
        primary tac""",
    "radio": "radio",
    "incident number": """inc, incident, id, inc id, incident id, cad, cad id, cad inc, cad incident, cfs,
        cfs id, event, evt, ev, event id, call id, run, run id, case, ref, reference, report, rpt,
        master incident, master inc, fire incident, seq, job, oca""",
    "notes": """info, notes, note, nts, narrative, narr, nar, comments, comment, cmt, cmts, com, comm,
        remarks, remark, rem, rmk, rmks, details, desc, description, additional, additional info, addl info,
        addtl info, call notes, cad notes, call details, dispatch notes, text, hazards, hazard, caution,
        warning, alerts, loc info, location info, directions""",
    "agency": "agency, agcy, dept, department, jurisdiction, juris, requesting agency, requested by",
    "latitude": "lat, latitude",
    "longitude": "lon, long, lng, longitude",
    "point": "gps, coords, coordinates, lat lon, lat long, lat lng, ll, usng, map link, maps, geo",
    "alarm": "alarm, alarm level, alarm lvl, alm, alm lvl, lvl, level",
    "units": """unit, units, un, unts, disp, due, units due, dispatched, units dispatched, dispatched units,
        assigned, assigned units, units assigned, responding, responding units, apparatus, resources, res,
        station, stations, sta, stn, trucks, companies, response, resp""",
    "ignore": """date, time, dt, tm, date time, datetime, call time, call date, time out, toc, tod,
        time of call, dispatch time, disp time, dispatch date, time dispatched, time reported, time received,
        received, recd, rcvd, created, entered, reported, sent, pri, prio, priority, caller, caller name,
        caller phone, caller address, name, rp, complainant, reporting party, phone, ph, tel, callback,
        call back, cb, cbn, call taker, calltaker, dispatcher, opr, operator, status, source, state, zip,
        zip code, county, cnty, ori, fdid, hydrant, hydrants, hyd, preplan, pre plan, proqa, emd, efd, det,
        determinant, frm, from, to, cc, reply to""",
    # These only open the page, or its subject.
    "opening": """msg, message, subj, subject, body, cad msg, cad page, cadpage, page, alert, dispatch,
        cad alert, fire dispatch, new call, new incident, update, updated, call update, fw, fwd, re""",
    # A person's own, which are left to the reader of requests.
    "own": """chief, staging, stage, stg, staging area, staging location, staging officer, officer, oic, poc,
        contact, mission, task, assignment, need, needs, needed, request, requesting, send, radio id,
        call sign, callsign, authorized by, for, report to""",
}

# A chief types these too, so they do not tell a page from a text.
_EVERYDAY = """message, report,
    box, type, nature, incident, incident type, type of incident, inc, what, where, at, address,
    addr, loc, location, incident location, channel, chan, ch, radio channel, tac, talkgroup, talk group,
    freq, frequency, radio, notes, note, info, details, hazards, hazard, caution, warning, agency, dept,
    department, requesting agency, caller, gps, grid, usng, coords, coordinates, lat, lon, long, map, alarm,
    alarm level, level, resources, units, situation, from, to, re, update, time, date, phone, name,
    box alarm, card, reason, lat long, lat lon, callback, directions, emergency, requested by, dispatch,
    status, priority"""
_NUMBERED = re.compile(r"(?:number|num|nbr|no|nr|#)$")


def key_of(label: str) -> str:
    """Equal for "X-Sts", "x sts" and "XSTS"."""
    return re.sub(r"[^a-z0-9#]", "", label.casefold())


def _keys(labels: str) -> list[str]:
    return [key_of(label) for label in labels.split(",")]


_BUILT_IN = {key: meaning for meaning, labels in _LABELS.items() for key in _keys(labels)}
EVERYDAY = frozenset(_keys(_EVERYDAY))


class Glossary:
    """A region's own labels and codes come before ours."""

    def __init__(self, entries: Iterable[tuple[str, str, bool]] = (), plans: Iterable[str] = ()) -> None:
        """Each entry is a word, its meaning, and whether it is a label.

        `plans` are the plan's own labels and keywords: a person's words, unless a page may have them too.
        """
        self._labels, self._codes = dict(_BUILT_IN), dict[str, str]()
        for word, meaning, is_label in entries:
            (self._labels if is_label else self._codes)[key_of(word)] = meaning
        self._plans = set(map(key_of, plans)) - self._labels.keys() - {""}
        self._labels |= dict.fromkeys(self._plans, "own")

    def is_the_plans(self, words: str) -> bool:
        return key_of(words) in self._plans

    def meaning_of(self, label: str) -> str:
        """Empty for one that is unknown. "Call #" is not "Call", but "Cross 2" is "Cross"."""
        if meaning := self._labels.get(key := key_of(label)):
            return meaning
        if (stem := _NUMBERED.sub("", key)) != key and (meaning := self._labels.get(stem)):
            return "incident number" if meaning in ("type", "opening", "alarm") else meaning
        meaning = self._labels.get(key[:-1], "") if key.endswith(("1", "2")) else ""
        return meaning if meaning in ("cross streets", "notes") else ""

    def words_for(self, code: str) -> str:
        return self._codes.get(key_of(code), "")
