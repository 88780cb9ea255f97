"""What every server would load at its start, loaded once before they are forked."""

from importlib import import_module

from twilio.rest import Client

from bot.engine.wording import catalog

for name in ("bot.app", "bot.cli", "store.postgres", "store.sqlite"):
    import_module(name)
catalog().compile_all()
_ = (client := Client("unused", "unused")).messages, client.calls
