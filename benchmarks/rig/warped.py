"""`runcard serve`, with its clock and its disk as the file machine.json says. Nothing else is affected."""

import json
import resource
import threading
import time
from pathlib import Path

import time_machine

MACHINE = "machine.json"  # {"ahead": seconds that the clock is ahead of the real one, "full": true or false}


def _follow(clock: time_machine.Traveller, ready: threading.Event) -> None:
    known = {}
    while True:
        machine = json.loads(Path(MACHINE).read_text())
        if machine["ahead"] != known.get("ahead"):
            clock.move_to(time_machine.escape_hatch.time.time() + machine["ahead"])
            time.time()  # it runs on from the first reading
        most = resource.getrlimit(resource.RLIMIT_FSIZE)[1]
        resource.setrlimit(resource.RLIMIT_FSIZE, (0 if machine["full"] else most, most))
        known = machine
        ready.set()
        time.sleep(0.05)


def main() -> None:
    ready = threading.Event()
    with time_machine.travel(time.time()) as clock:
        threading.Thread(target=_follow, args=(clock, ready), daemon=True).start()
        ready.wait()
        from bot.cli import main

        main()


if __name__ == "__main__":
    main()
