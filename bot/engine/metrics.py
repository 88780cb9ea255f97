"""What /metrics shows. Counts are this process's own; gauges are read from the database."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

REGISTRY = CollectorRegistry()
ProcessCollector(registry=REGISTRY)

_SECONDS = (0.005, 0.025, 0.1, 0.25, 1, 5, 15, 60)

INPUTS = Counter("runcard_inputs", "Texts, clicks and keys.", ["channel", "result"], registry=REGISTRY)
INPUT_SECONDS = Histogram(
    "runcard_input_seconds", "From an input's arrival to its commit.", buckets=_SECONDS, registry=REGISTRY
)
SENDS = Counter("runcard_sends", "Attempts to send.", ["channel", "result"], registry=REGISTRY)
EVENTS = Counter("runcard_events", "Entries in the missions' logs.", ["kind"], registry=REGISTRY)
LATENESS = Histogram(
    "runcard_deadline_late_seconds", "How late deadlines fired.", buckets=_SECONDS, registry=REGISTRY
)
WAITING = Gauge("runcard_outbox_messages", "Messages not yet sent.", ["channel"], registry=REGISTRY)
OLDEST = Gauge("runcard_outbox_oldest_seconds", "The age of the oldest.", ["channel"], registry=REGISTRY)
HEALTHY = Gauge("runcard_healthy", "1 while /healthz answers 200.", registry=REGISTRY)
STUCK = Gauge("runcard_stuck_missions", "As found by the last audit.", registry=REGISTRY)
TROUBLES = Gauge("runcard_troubles", "Troubles of the bot's own that stand.", registry=REGISTRY)
