"""What the commands say on standard error."""

import sys

from ..errors import is_note


def warn(*texts: str) -> None:
    for text in texts:
        print(text if is_note(text) else f"warning: {text}", file=sys.stderr)
