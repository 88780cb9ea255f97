"""Sets PDFs in a process of its own, which is this file run as a script.

Typst keeps the memory that it has used and cannot be interrupted. A process gives the memory back, can be
killed, and runs at a lower priority than the bot.
"""

import asyncio
import json
import os
import pickle
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

_NICENESS = 5


class PressError(Exception):
    pass


async def typeset(templates: Sequence[Path], facts: Mapping[str, Any]) -> list[bytes]:
    """One PDF for each template. The facts go in as data, so nothing that was typed can act on the page."""
    pipe = asyncio.subprocess.PIPE
    process = await asyncio.create_subprocess_exec(
        sys.executable, "-P", __file__, *templates, stdin=pipe, stdout=pipe, stderr=pipe
    )
    try:
        made, errors = await process.communicate(
            json.dumps(facts, ensure_ascii=False).encode(errors="replace")
        )
    finally:
        if process.returncode is None:
            process.kill()
            await process.wait()
    if process.returncode:
        raise PressError(errors.decode(errors="replace").strip() or f"exit status {process.returncode}")
    pdfs: list[bytes] = pickle.loads(made)
    return pdfs


def _main(templates: list[str]) -> None:
    import typst

    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    inputs, fonts = {"mission": sys.stdin.buffer.read().decode()}, typst.Fonts()
    pdfs = []
    for template in templates:
        try:
            pdfs.append(typst.Compiler(template, font_paths=fonts, sys_inputs=inputs).compile(format="pdf"))
        except typst.TypstError as error:
            sys.exit(f"{Path(template).name}: {error.message}")
    pickle.dump(pdfs, sys.stdout.buffer)


if __name__ == "__main__":
    _main(sys.argv[1:])
