"""The commands that do no seismology."""

from typing import Literal, Unpack

from anisopol import _keywords
from anisopol._call import documented, run
from anisopol._scratch import Scratch
from anisopol._words import encoded, word_of


@documented
def completion(shell: Literal["bash", "zsh"], **keywords: Unpack[_keywords.Common]) -> str:
    """The script with which a shell completes the program's commands; empty if it goes to `out`."""
    with Scratch() as scratch:
        outcome = run("completion", [encoded(word_of("shell", shell))], keywords, scratch)
    return outcome.table.decode()
