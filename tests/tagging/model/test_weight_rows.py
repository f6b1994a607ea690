import numpy as np

from corpusmith.core.kernels import kernel
from corpusmith.tagging.model.weight_rows import add_rows, atom_scores, lay_out


@kernel
def sums(rows, places):
    scores = atom_scores(rows)
    add_rows(rows, places, scores, rows.atom_count)
    return scores


def test_laid_out_weights_add_up_as_a_full_matrix_does():
    random, atom_count = np.random.default_rng(0), 150
    density = random.choice([0, 0.02, 0.3, 1], (60, 1)) * np.linspace(1.5, 0.05, atom_count)
    matrix = random.integers(1, 9, density.shape) * (random.random(density.shape) < density)
    starts = np.cumsum([0, *np.count_nonzero(matrix, axis=1)], dtype=np.int32)
    atoms, values = matrix.nonzero()[1].astype(np.uint16), matrix[matrix != 0].astype(np.float32)
    rows, places = lay_out(starts, atoms, values, atom_count)
    for features in random.integers(-1, len(matrix), (50, 12)):
        scores = sums(rows, np.where(features < 0, -1, places[features]))
        assert scores[:atom_count].tolist() == matrix[features[features >= 0]].sum(axis=0).tolist()
        assert not scores[atom_count:].any()
