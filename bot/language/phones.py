"""A phone number among other words."""

from phonenumbers import PhoneNumberFormat, PhoneNumberMatcher, format_number


def phone_in(text: str) -> str:
    """The first North American number, in E.164. Empty if there is none."""
    numbers = (match.number for match in PhoneNumberMatcher(text, "US") if match.number.country_code == 1)
    return next((format_number(number, PhoneNumberFormat.E164) for number in numbers), "")
