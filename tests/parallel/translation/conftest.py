import pytest

from corpusmith import Translator


@pytest.fixture(scope="session")
def readings():
    """All that the shipped grammar gives for an English or an Amharic sentence."""
    translators = {True: Translator("en", "am"), False: Translator("am", "en")}

    def translate(sentence):
        (draft,) = translators[sentence[0].isascii()].translate(sentence)
        return [reading.text for reading in draft.readings]

    return translate
