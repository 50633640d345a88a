"""Find and replace."""

import re
from typing import NamedTuple


class Search(NamedTuple):
    text: str
    is_case_sensitive: bool = False
    is_whole_word: bool = False

    def places(self, within: str) -> list[tuple[int, int]]:
        pattern = re.escape(self.text)
        if self.is_whole_word:
            pattern = rf"(?<!\w){pattern}(?!\w)"
        found = re.finditer(pattern, within, re.NOFLAG if self.is_case_sensitive else re.IGNORECASE)
        return [each.span() for each in found] if self.text else []
