"""A notice as an OASIS Common Alerting Protocol 1.2 message."""

import re
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, SubElement, tostring

from bot.channels.base import Payload

NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def alert(notice: Payload, sender: str) -> bytes:
    """The schema fixes the order of the elements."""
    mission, first = notice["mission"], notice["first"]
    is_over = mission["status"] in ("cancelled", "closed")
    sequel = "Cancel" if mission["status"] == "cancelled" else "Update"
    root = _fill(
        Element("alert", xmlns=NAMESPACE),
        identifier=notice["id"],
        sender=sender,
        sent=_moment(notice["sent"]),
        status="Exercise" if mission["drill"] else "Actual",
        msgType=sequel if first else "Alert",
        scope="Restricted",
        restriction="For the offices that the mutual aid plan notifies. Not for the public.",
        note=f"Drill {mission['id']}" if mission["drill"] else "",
        references=first and f"{sender},{first['id']},{_moment(first['sent'])}",
        incidents=mission["id"],
    )
    info = _fill(
        SubElement(root, "info"),
        category="Fire",
        event="Mutual aid deployment",
        responseType="AllClear" if is_over else "Monitor",
        urgency="Past" if is_over else "Immediate",
        severity="Unknown",  # a request does not say
        certainty="Observed",
        senderName=mission["requester"],
        headline=notice["headline"][:160],
        description=notice["text"],
    )
    for name in ("box", "status", "staging"):
        if mission[name]:
            _fill(SubElement(info, "parameter"), valueName=name, value=mission[name])
    point = mission["point"]
    _fill(
        SubElement(info, "area"),
        areaDesc=", ".join(filter(None, [mission["location"], mission["area"]])) or mission["requester"],
        circle=point and f"{point['latitude']:.5f},{point['longitude']:.5f} 0",
    )
    xml: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return xml


def _fill(parent: Element, **children: str | None) -> Element:
    for name, text in children.items():
        if text:
            SubElement(parent, name).text = _NOT_XML.sub("\ufffd", text)
    return parent


def _moment(iso: str) -> str:
    """CAP has no fractions of a second, and writes UTC as -00:00."""
    return datetime.fromisoformat(iso).astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%S-00:00")
