import pytest

from corpusmith.rights.status import parse_share


@pytest.mark.parametrize("written", ["80%", "80 %", "%80", "% 80", "80", "0,8"])
def test_a_share_is_read_as_each_locale_writes_it(written):
    assert parse_share(written) == 0.8
