"""A bidirectional LSTM layer (Hochreiter and Schmidhuber 1997), and its gradients.

Outside this module a batch has a row for each word, sentence after sentence, the longest first.
Inside, the rows are packed by step: every sentence's first word, then every second word, and so on.
A step is thus one matrix product with no padding, and the sentences that go on are the first rows
of the step before. The first axis of a packed array is the direction of reading. A row of gates is
four blocks: input, forget, output and candidate.
"""

from typing import NamedTuple

import numpy as np

from corpusmith.core.kernels import inlined, vectorised
from corpusmith.tagging.model.feature_keys import Array

_ONE, _HALF, _SATURATED = np.float32(1), np.float32(0.5), np.float32(4.9)
_ABOVE = tuple(map(np.float32, (135135, 17325, 378)))
_BELOW = tuple(map(np.float32, (135135, 62370, 3150, 28)))


class Packing(NamedTuple):
    rows: Array
    """For each direction, the word that each packed row stands for."""
    steps: list[tuple[int, int, int]]
    """Where the step before starts, and where this one starts and ends."""
    earlier: Array
    """For each packed row after the first step, the row of the word that was read before it."""


class Layer(NamedTuple):
    """A layer's weights, or their gradients."""

    input: Array
    recurrent: Array
    bias: Array


class Trace(NamedTuple):
    """The packed values that the gradients need."""

    inputs: Array
    gates: Array
    cells: Array
    states: Array


def packing(starts: Array) -> Packing:
    """``starts`` has each sentence's first row, and the end of the last."""
    lengths = np.diff(starts)
    step, sentence = np.nonzero(np.arange(lengths[0])[:, None] < lengths)
    rows = np.stack([starts[sentence] + step, starts[sentence + 1] - 1 - step])
    bounds = np.concatenate([[0], np.bincount(step).cumsum()])
    earlier = (bounds[step - 1] + sentence)[len(lengths) :]
    edges = bounds.tolist()
    return Packing(rows, list(zip([0, *edges], edges, edges[1:], strict=False)), earlier)


def forward(layer: Layer, words: Array, packed: Packing) -> tuple[Array, Trace]:
    """Each word's two states, side by side."""
    inputs = words[packed.rows]
    gates = inputs @ layer.input
    gates += layer.bias
    size = layer.recurrent.shape[1]
    cells, states = np.zeros((2, 2, len(words), size), np.float32)
    for before, start, end in packed.steps:
        recurrent = states[:, before : before + end - start] @ layer.recurrent
        _step(gates, recurrent, cells, states, before, start)
    outputs = np.empty((len(words), 2 * size), np.float32)
    outputs[packed.rows[0], :size], outputs[packed.rows[1], size:] = states
    return outputs, Trace(inputs, gates, cells, states)


def backward(
    layer: Layer, gradients: Layer, trace: Trace, of_outputs: Array, packed: Packing
) -> Array:
    """Fill in the weights' ``gradients``, and return those of the words."""
    size = layer.recurrent.shape[1]
    of_states = np.stack([of_outputs[packed.rows[0], :size], of_outputs[packed.rows[1], size:]])
    of_cells, of_gates = np.zeros_like(of_states), np.empty_like(trace.gates)
    transposed = np.ascontiguousarray(layer.recurrent.swapaxes(1, 2))
    for before, start, end in reversed(packed.steps):
        _step_back(trace.gates, trace.cells, of_states, of_cells, of_gates, before, start, end)
        if start:
            of_states[:, before : before + end - start] += of_gates[:, start:end] @ transposed
    later = of_gates[:, packed.steps[0][2] :]
    np.matmul(trace.states[:, packed.earlier].swapaxes(1, 2), later, out=gradients.recurrent)
    np.matmul(trace.inputs.swapaxes(1, 2), of_gates, out=gradients.input)
    gradients.bias[:, 0] = of_gates.sum(axis=1)
    of_inputs = of_gates @ layer.input.swapaxes(1, 2)
    of_words: Array = np.empty_like(of_inputs[0])
    of_words[packed.rows[0]] = of_inputs[0]
    of_words[packed.rows[1]] += of_inputs[1]
    return of_words


@inlined
def _tanh(value: np.float32) -> np.float32:
    """Lambert's continued fraction, right to four places. The library's is not vectorised."""
    x = min(max(value, -_SATURATED), _SATURATED)
    s = x * x
    above = x * (_ABOVE[0] + s * (_ABOVE[1] + s * (_ABOVE[2] + s)))
    return above / (_BELOW[0] + s * (_BELOW[1] + s * (_BELOW[2] + s * _BELOW[3])))


@vectorised
def _step(
    gates: Array, recurrent: Array, cells: Array, states: Array, before: int, start: int
) -> None:
    """At the first step ``before`` is ``start``, whose cells and states are still zero."""
    size = cells.shape[2]
    for side in range(2):
        for row in range(recurrent.shape[1]):
            own, added = gates[side, start + row], recurrent[side, row]
            for k in range(3 * size):
                own[k] = _HALF + _HALF * _tanh(_HALF * (own[k] + added[k]))
            let_in, keep, let_out = own[:size], own[size : 2 * size], own[2 * size : 3 * size]
            new, added = own[3 * size :], added[3 * size :]
            old, cell = cells[side, before + row], cells[side, start + row]
            state = states[side, start + row]
            for k in range(size):
                new[k] = _tanh(new[k] + added[k])
            for k in range(size):
                cell[k] = let_in[k] * new[k] + keep[k] * old[k]
            for k in range(size):
                state[k] = let_out[k] * _tanh(cell[k])


@vectorised
def _step_back(
    gates: Array,
    cells: Array,
    of_states: Array,
    of_cells: Array,
    of_gates: Array,
    before: int,
    start: int,
    end: int,
) -> None:
    size = cells.shape[2]
    for side in range(2):
        for row in range(start, end):
            own, out = gates[side, row], of_gates[side, row]
            let_in, keep = own[:size], own[size : 2 * size]
            let_out, new = own[2 * size : 3 * size], own[3 * size :]
            of_in, of_keep = out[:size], out[size : 2 * size]
            of_out, of_new = out[2 * size : 3 * size], out[3 * size :]
            cell, of_cell, of_state = cells[side, row], of_cells[side, row], of_states[side, row]
            for k in range(size):
                squashed = _tanh(cell[k])
                of_cell[k] += of_state[k] * let_out[k] * (_ONE - squashed * squashed)
                of_out[k] = of_state[k] * squashed * let_out[k] * (_ONE - let_out[k])
            for k in range(size):
                of_in[k] = of_cell[k] * new[k] * let_in[k] * (_ONE - let_in[k])
                of_new[k] = of_cell[k] * let_in[k] * (_ONE - new[k] * new[k])
            if start == 0:
                of_keep[:] = 0
                continue
            old, of_old = cells[side, before + row - start], of_cells[side, before + row - start]
            for k in range(size):
                of_keep[k] = of_cell[k] * old[k] * keep[k] * (_ONE - keep[k])
                of_old[k] = of_cell[k] * keep[k]
