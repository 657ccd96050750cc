"""Random circulars by kind and seed. To look at one: python -m tests.drawing.circulars matrix 7 > matrix.pdf"""

import sys
from functools import partial
from typing import NamedTuple

from fixtures.draw.figures import Truth
from fixtures.draw.pages import render
from fixtures.draw.style import Style
from tests.drawing import instruments, ladders, obligations, protections
from tests.drawing.author import Author

KINDS = {
    "ladder": ladders.single,
    "side-by-side": ladders.side_by_side,
    "matrix": ladders.matrix,
    "protection": protections.protection,
    "list": instruments.instrument_list,
    "obligations": obligations.name_and_value,
    "obligation-grid": obligations.grid_by_instrument,
}
DAMAGES = {"dropped-row": protections.drop_a_row, "changed-digit": protections.change_a_digit}


class Drawn(NamedTuple):
    pdf: bytes
    truth: Truth
    style: Style


def draw(kind, seed):
    """A kind from KINDS, or one from DAMAGES for that seed's protection table with the damage done."""
    author = Author("protection" if kind in DAMAGES else kind, seed)
    compose = partial(protections.protection, damage=DAMAGES[kind]) if kind in DAMAGES else KINDS[kind]
    blocks, truth = compose(author)
    return Drawn(render(blocks, author.style), truth, author.style)


if __name__ == "__main__":
    sys.stdout.buffer.write(draw(sys.argv[1], int(sys.argv[2])).pdf)
