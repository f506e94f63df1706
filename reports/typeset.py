"""Typesets the formulas of the working as vector pictures."""

from dataclasses import dataclass
from functools import lru_cache
from threading import Lock
from xml.etree.ElementTree import tostring

SIZE = 12  # of the type, in the units of the picture

_lock = Lock()  # ziamath reads its font through one shared file position


@dataclass(frozen=True)
class Typeset:
    svg: str
    width: float
    ascent: float
    descent: float


@lru_cache(maxsize=512)
def typeset(latex: str, colour: str) -> Typeset:
    from ziamath.config import config  # slow to import, and the window starts without it
    from ziamath.zmath import Latex

    with _lock:
        config.svg2, config.precision = False, 2  # Qt's renderer does not know the <symbol> of SVG 2
        tree = Latex(latex, size=SIZE, color=colour).svgxml()
    _, top, width, height = map(float, tree.attrib["viewBox"].split())
    return Typeset(tostring(tree, encoding="unicode"), width, -top, height + top)


def flow(parts: list[Typeset], width: float) -> tuple[list[tuple[Typeset, float, float, float]], float]:
    """Sets the parts of an equation in lines: each with its left, top and scale, and the height of the whole."""
    indent, gap = 1.5 * SIZE, 0.3 * SIZE
    lines: list[list[tuple[Typeset, float, float]]] = [[]]
    x = 0.0
    for part in parts:
        if lines[-1] and x + part.width > width:
            lines.append([])
            x = indent
        scale = min(1, (width - x) / part.width)
        lines[-1].append((part, x, scale))
        x += scale * part.width + gap
    placed, y = [], 0.0
    for line in lines:
        baseline = y + max(scale * part.ascent for part, _, scale in line)
        placed += [(part, x, baseline - scale * part.ascent, scale) for part, x, scale in line]
        y = baseline + max(scale * part.descent for part, _, scale in line) + gap
    return placed, y - gap
