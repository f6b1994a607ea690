"""Spreadsheet cells that have no value to read."""

import re

ERROR_VALUE = re.compile(r"#(?:NAME\?|N/A|(?:VALUE|REF|DIV/0|NUM|NULL|SPILL|CALC)!)|Err:\d{3}")
"""As Excel and LibreOffice write them in English."""


class Valueless(str):
    """A cell with an error such as #NAME?, or else, if empty, a formula that was never computed."""

    @property
    def cause(self) -> str:
        if self:
            return f"holds the error {self}. Correct the cell."
        return "holds a formula with no stored value. Open the file in a spreadsheet and save it."
