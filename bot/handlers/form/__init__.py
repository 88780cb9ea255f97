"""The phone-sized form on which an agency files its papers and its hours. It needs no script and no login."""

from bot.handlers.form.site import Forms

__all__ = ["Forms"]
