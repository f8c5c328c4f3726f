"""Takes the server's folders out of a message that managers will read."""

import re

# A folder's name may hold spaces, so it runs to the next slash, unless the sentence plainly moves on first.
_FOLDER = r"(?:(?![.,:;] | [/\\])[^/\\\n])+"
_ROOT = r"(?:[A-Za-z]:[/\\]+|\.{1,2}[/\\]+|~/|[/\\]+)"
_FOLDERS = re.compile(rf"(?<![^\s(\[{{'\"“`=]){_ROOT}(?=\S)(?:{_FOLDER}[/\\]+)*")


def without_folders(text: str) -> str:
    """`/srv/sites/north/stops.csv: it is empty` becomes `stops.csv: it is empty`."""
    return _FOLDERS.sub("", text)
