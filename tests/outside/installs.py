"""What a user installs works from another folder. Run by `make installs`, on the last commit."""

import os
import re
import signal
import subprocess
import sys
import urllib.parse
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCE = f"git+{ROOT.as_uri()}"
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "RUNCARD_"))}


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=CLEAN, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_it_runs_the_drills_and_the_demo(way, tmp_path):
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    pip, runcard, wanted = tmp_path / "venv/bin/pip", tmp_path / "venv/bin/runcard", SOURCE
    if way == "wheel":
        run(pip, "wheel", "--no-deps", SOURCE, cwd=tmp_path)
        (wanted,) = tmp_path.glob("runcard-*.whl")
    run(pip, "install", wanted, cwd=tmp_path)
    (elsewhere := tmp_path / "elsewhere").mkdir()

    assert "MUTUAL AID" in run(runcard, "drill", cwd=elsewhere)

    pipes = {"stdout": subprocess.PIPE, "text": True, "cwd": elsewhere, "env": CLEAN | {"PORT": "0"}}
    with subprocess.Popen([runcard, "demo"], **pipes) as demo:
        try:
            url = next(found[0] for line in demo.stdout if (found := re.search(r"http://127\S+", line)))
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            page = direct.open(url).read().decode()
            files = re.findall(r'(?:src|href)="([^":]+\.(?:js|css|svg))"', page)
            assert files and all(direct.open(urllib.parse.urljoin(url, name)).read() for name in files)
        finally:
            demo.send_signal(signal.SIGTERM)
    assert not list(elsewhere.iterdir())
