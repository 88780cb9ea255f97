"""A dispatch system's page, read by its general shape. No vendor has a parser here.

`wrapping` takes off what mail and phones put around it, `cells` cuts it up at its labels and marks, `shapes`
tells what an unlabelled cell is, `evidence` whether it is a page at all, `standing` whether it calls anybody
out, and `reading` makes a request of it.
"""

from bot.language.dispatch.glossary import MEANINGS, Glossary
from bot.language.dispatch.reading import Listener, read_page
from bot.language.dispatch.wrapping import joined, page_part

__all__ = ["MEANINGS", "Glossary", "Listener", "joined", "page_part", "read_page"]
