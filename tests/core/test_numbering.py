import numpy as np

from corpusmith.core.numbering import Numbering


def test_keys_are_numbered_as_by_a_dictionary_while_the_table_grows():
    random, numbering, expected = np.random.default_rng(0), Numbering(), {}
    pool = np.append(random.integers(-(2**63), 2**63, 3000), np.arange(-500, 500) << 32)
    for size in (0, 1, 5, 0, 700, 3, 9000):
        keys, known = random.choice(pool, size), len(expected)
        numbers, firsts = numbering.number(keys)
        wanted = [expected.setdefault(key, len(expected)) for key in keys.tolist()]
        assert numbers.tolist() == wanted
        assert firsts.tolist() == [wanted.index(number) for number in range(known, len(expected))]
        assert len(numbering) == len(expected)
