"""The difference between a form and its lemma, as a change at each end."""

from typing import NamedTuple


class Edit(NamedTuple):
    """``namekardem`` and ``kardan`` differ by ("name", "em", "", "an"). It works both ways."""

    form_prefix: str
    form_suffix: str
    lemma_prefix: str
    lemma_suffix: str

    def lemma_of(self, form: str) -> str:
        core = form[len(self.form_prefix) : len(form) - len(self.form_suffix)]
        return self.lemma_prefix + core + self.lemma_suffix

    def form_of(self, lemma: str) -> str:
        core = lemma[len(self.lemma_prefix) : len(lemma) - len(self.lemma_suffix)]
        return self.form_prefix + core + self.form_suffix


def edit_between(form: str, lemma: str) -> tuple[str, str, str, str]:
    """The fields of the edit that keeps the longest stretch which the two have in common."""
    for length in range(min(len(form), len(lemma)), 0, -1):
        for start in range(len(lemma) - length + 1):
            at = form.find(lemma[start : start + length])
            if at >= 0:
                return form[:at], form[at + length :], lemma[:start], lemma[start + length :]
    return "", form, "", lemma
