"""Kinds of note. A note is plain text, in results and in saved tables, so its opening says its kind."""

from collections.abc import Iterable


def is_assumption(note: str) -> bool:
    """Whether the user must check a note before trusting the answer."""
    return note.startswith(("Assumed", "Check:"))


def alterations(notes: Iterable[str]) -> list[str]:
    """What a paper must declare was done to the data, without the advice that follows it."""
    openings = "Left out", "Leaving", "Zero cells", "Assumed counts"
    return [note.partition(" Give ")[0] for note in notes if note.startswith(openings)]
