"""Whose failure each of Twilio's error codes is."""

from bot.channels.base import Delayed, Outcome, Refused

OPTED_OUT = 21610

# A trial account, calls blocked for want of a profile, and a spent daily limit look like one recipient's.
_ACCOUNT = {10001, 20003, 20005, 20404, 21216, 21219, 21608, 21609, 30002, 63038}
_SENDER = {21210, 21212, 21213, 21603, 21606, 21659, 21660, 21701, 21703, 21704, 30032, 30033, 30034, 30035}
_CONGESTION = {20429, 21611, 30001, 30022, 30036}
_NUMBER = {13223, 13224, 21211, 21214, 21217, 21401, OPTED_OUT, 21614, 30006}
_HANDSET = {0, 30003, 30004, 30005}  # or the whole network


def failure(code: int, status: str) -> Outcome:
    reason = f"error {code}" if code else status
    if code in _ACCOUNT | _SENDER | _CONGESTION:
        return Delayed(reason, needs_mending=code not in _CONGESTION)
    if code in _NUMBER or status in ("busy", "no-answer", "canceled"):
        return Refused(reason, opted_out=code == OPTED_OUT)
    return Refused(reason, blame="likely" if code in _HANDSET else "unknown")
