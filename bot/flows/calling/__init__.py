"""A call to the bot's number: what the caller is offered, and which text each key stands for."""
