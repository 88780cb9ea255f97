"""The environment, read and checked once."""

import re
from collections.abc import Mapping
from typing import Self
from urllib.parse import urlsplit

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from bot.errors import RuncardError

# A variable that each such host sets.
_ERASE_THEIR_DISKS = {
    "DYNO": "Heroku or Dokku",
    "RENDER": "Render",
    "FLY_APP_NAME": "Fly",
    "RAILWAY_ENVIRONMENT_NAME": "Railway",
    "K_SERVICE": "Cloud Run",
}


class Settings(BaseSettings):
    """Each field is the lower-case name of an environment variable."""

    model_config = SettingsConfigDict(env_file=".env", extra="ignore", env_ignore_empty=True, frozen=True)

    database_url: str = Field(default="sqlite:///runcard.db", repr=False)
    port: int = Field(default=8000, ge=0, le=65535)
    runcard_host: str = "127.0.0.1"
    runcard_public_url: str = ""
    runcard_plan: str = "florida"
    runcard_wording: str = ""  # a folder of the installation's own message templates
    runcard_answer_seconds: float | None = Field(default=None, ge=1e-6, le=1e9)
    runcard_sms_per_second: float = Field(default=3, ge=0, allow_inf_nan=False)
    runcard_dispatch_phone: str = ""
    runcard_mail_from: str = ""
    runcard_texts_per_minute: int = Field(default=120, ge=1)
    runcard_go_code: bool = False
    runcard_metrics_token: SecretStr = SecretStr("")
    runcard_heartbeat_url: SecretStr = SecretStr("")
    runcard_webhooks: bool = True  # off for a copy of a real directory, whose webhooks are real
    runcard_geocoder_url: str = ""  # none: no address leaves the installation
    twilio_account_sid: str = ""
    twilio_auth_token: SecretStr = SecretStr("")
    twilio_from_number: str = ""
    twilio_messaging_service_sid: str = ""
    twilio_api_url: str = "https://api.twilio.com"
    slack_bot_token: SecretStr = SecretStr("")
    slack_signing_secret: SecretStr = SecretStr("")
    slack_app_token: SecretStr = SecretStr("")
    slack_api_url: str = "https://slack.com/api/"
    smtp_url: SecretStr = SecretStr("")

    @field_validator("runcard_public_url", "runcard_geocoder_url", "twilio_api_url", "slack_api_url")
    @classmethod
    def _is_a_base_address(cls, url: str) -> str:
        if "?" in url or "#" in url:
            raise ValueError("should have no ? or # in it")
        return _web_address(url).rstrip("/")

    @field_validator("runcard_heartbeat_url")
    @classmethod
    def _is_a_web_address(cls, url: SecretStr) -> SecretStr:
        return SecretStr(_web_address(url.get_secret_value()))

    @field_validator("twilio_from_number", "runcard_dispatch_phone")
    @classmethod
    def _is_a_phone_number(cls, typed: str) -> str:
        number = re.sub(r"[\s().-]", "", typed)
        if re.fullmatch(r"1?\d{10}", number):
            return f"+1{number[-10:]}"
        if number and not re.fullmatch(r"\+\d{8,15}|\d{3,6}", number):  # or a short code
            raise ValueError("should be a phone number, such as +14075550100")
        return number

    @field_validator("smtp_url")
    @classmethod
    def _is_a_mail_address(cls, url: SecretStr) -> SecretStr:
        parts = urlsplit(url.get_secret_value())
        if url and (parts.scheme not in ("smtp", "smtps") or not parts.hostname or parts.port == 0):
            raise ValueError("should look like smtp://host:port or smtps://user:password@host")
        return url

    @field_validator("runcard_mail_from")
    @classmethod
    def _is_a_mailbox(cls, sender: str) -> str:
        if sender and not re.fullmatch(r"(?:[^<>\r\n]*<)?[^\s<>@]+@[^\s<>@]+>?", sender):
            raise ValueError("should be a mail address, such as runcard@county.example")
        return sender

    @classmethod
    def load(cls) -> Self:
        try:
            return cls()
        except ValidationError as error:
            faults = (
                f"{str(fault['loc'][0]).upper()}: {fault['msg'].removeprefix('Value error, ')}"
                for fault in error.errors()
            )
            raise RuncardError(f"A setting needs mending. {'; '.join(faults)}.") from None

    @property
    def has_twilio(self) -> bool:
        sender = self.twilio_from_number or self.twilio_messaging_service_sid
        return bool(self.twilio_account_sid or self.twilio_auth_token or sender)

    @property
    def has_slack(self) -> bool:
        return bool(self.slack_bot_token or self.slack_signing_secret or self.slack_app_token)

    @property
    def secrets(self) -> set[str]:
        """What must never be logged."""
        values = {value.get_secret_value() for _, value in self if isinstance(value, SecretStr)}
        passwords = re.findall(
            r"://[^:/@]*:([^@]+)@", f"{self.database_url} {self.smtp_url.get_secret_value()}"
        )
        return (values | set(passwords)) - {""}

    def disk_warning(self, environment: Mapping[str, str]) -> str:
        host = next((name for variable, name in _ERASE_THEIR_DISKS.items() if variable in environment), "")
        if not (host and self.database_url.startswith("sqlite")):
            return ""
        return (
            f"EVERY MISSION AND THE DIRECTORY WILL BE LOST at the next restart: {host} erases the disk. "
            "Set DATABASE_URL to PostgreSQL, unless this SQLite file is on a mounted volume."
        )

    def require_a_way_in(self) -> None:
        if not (self.has_twilio or self.has_slack):
            raise RuncardError(
                "Neither Twilio nor Slack is set up, so nobody could be paged. "
                "Set the TWILIO_ or SLACK_ settings, or try `runcard demo`, which needs none."
            )


def _web_address(url: str) -> str:
    parts = urlsplit(url)
    if url and (parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0):
        raise ValueError("should be an address that starts with https://")
    return url
