"""Slips of the thumb: "engiens", "sned", "stsge"."""

from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.language.tidying import word_set

# Each lies one slip from a word that matters, and is a word itself.
_REAL_WORDS = word_set("""
    state states stare stake stale staying starting storage track tracks trunk trick trucker tinker taker
    towel towns bush brash media medical medics engineer engineers rescuer rescuers leader leaders larder
    strip stripe string strife quiet quit quilt tenders fender squat sand seed sent near next feed nerd neck
    dozen banker canker hanker render sender gender lender bender vender madder sadder reader header dumper
    bumper jumper lumper serial burial draining raining resting nesting boy bog bow boa tenor timber arterial
    trailing tasting texting tenting stimulation stimulated teams pumps lights night
""")


@lru_cache(maxsize=4096)
def meant(word: str, among: tuple[str, ...], slips: int = 2) -> str:
    """The word itself, unless it is a slip for one of some words. A long word may have two slips."""
    if word in among or word in _REAL_WORDS or len(word) < 3 or not word.isalpha():
        return word
    is_past = len(word) > 4 and word.endswith("ed")  # "2 rescued" asks for no rescues
    alike = [
        each
        for each in among
        if (each[0] == word[0] or len(each) == len(word) > 5) and (each.endswith("ed") or not is_past)
    ]
    found = process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=1 if len(word) < 8 else slips)
    return found[0] if found else word
