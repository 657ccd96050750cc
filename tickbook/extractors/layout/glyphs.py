"""A PDF page's characters, through pdfium, as runs of text on one baseline."""

import ctypes
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import median
from typing import Any

import pypdfium2.raw as pdfium
from pypdfium2 import PdfMatrix

from tickbook.extractors.layout.characters import SYMBOL_FONT, clean
from tickbook.extractors.layout.drawings import clipped_away
from tickbook.extractors.layout.frame import Frame
from tickbook.extractors.layout.model import UNKNOWN
from tickbook.extractors.layout.phrases import TOUCHING, Phrase
from tickbook.schemas.values import Box

_Objects = Mapping[int, tuple[int, PdfMatrix]]

_SPACES = frozenset((0x09, 0x0A, 0x0D, 0x20, 0xA0, 0x2002, 0x2003, 0x2007, 0x2009, 0x202F, 0xF020))
#: pdfium reports a hyphen at the end of a line as one of these.
_HYPHENS = frozenset((0x02, 0xAD, 0xFFFE))
#: Ems. A wider gap ends the run even after a space, so that a rule or a column may fall into it.
_WORD_GAP = 0.42


@dataclass(frozen=True, slots=True)
class _Style:
    #: None for slanted and for invisible text, neither of which is content.
    frame: Frame | None
    size: float
    bold: bool
    symbol: bool
    faint: bool


@dataclass(slots=True)
class _Run:
    style: _Style
    x0: float
    x1: float
    baseline: float
    spaced: bool
    order: int
    letters: list[str] = field(default_factory=list)


@dataclass(slots=True)
class PageText:
    #: By the quarter turns that bring them upright.
    runs: dict[int, list[Phrase]]
    #: Watermarks, hidden text and text outside the page.
    ignored: str


def read_text(text_page: Any, crop: Box, objects: _Objects) -> PageText:
    runs, ignored = _runs(text_page, crop, objects)
    runs.sort(key=lambda run: run.order)
    body = median(run.style.size for run in runs for _ in run.letters) if runs else 0
    by_turns: dict[int, list[Phrase]] = defaultdict(list)
    for run in runs:
        style, text = run.style, clean("".join(run.letters)).strip()
        assert style.frame is not None
        width, height = style.frame.size
        watermark = style.size > 4 * body or (style.faint and style.size > 2 * body)
        if watermark or not (run.x1 > 0 and run.x0 < width and 0 < run.baseline < height + style.size / 2):
            ignored.append(text)
        elif text:
            phrases = by_turns[style.frame.turns]
            place = len(phrases)
            phrases.append(Phrase(text, run.x0, run.x1, run.baseline, style.size, style.bold, place, place, run.spaced))
    return PageText(dict(by_turns), "".join(ignored))


def _runs(text_page: Any, crop: Box, objects: _Objects) -> tuple[list[_Run], list[str]]:
    runs: list[_Run] = []
    ignored: list[str] = []
    rect = pdfium.FS_RECTF()
    fonts: dict[int, tuple[bool, bool]] = {}
    run: _Run | None = None
    astray = False
    owner, style, order, baseline, spaced, last_x = None, None, 0, 0.0, False, 0.0
    for index in range(pdfium.FPDFText_CountChars(text_page)):
        code = pdfium.FPDFText_GetUnicode(text_page, index)
        if code in _SPACES and pdfium.FPDFText_IsGenerated(text_page, index):
            continue
        unmapped = pdfium.FPDFText_HasUnicodeMapError(text_page, index) == 1
        if code in _SPACES and not unmapped:
            spaced = True
            continue
        text_object = pdfium.FPDFText_GetTextObject(text_page, index)
        address = ctypes.addressof(text_object.contents) if text_object else 0
        fresh = address != owner
        pdfium.FPDFText_GetLooseCharBox(text_page, index, rect)
        if fresh or style is None:
            order, matrix = objects.get(address) or (0, PdfMatrix())
            owner, style = address, _style(text_object, matrix, crop, rect, fonts)
            baseline = style.frame.point(matrix.e, matrix.f)[1] if style.frame else 0
        letter = "-" if code in _HYPHENS and not unmapped else chr(code) if 0 < code < 0x110000 else UNKNOWN
        if style.frame is None:
            ignored.append(letter)
            continue
        if unmapped:
            ignored.append(letter)
            letter = UNKNOWN
        elif style.symbol:
            letter = SYMBOL_FONT.get(code, letter)
        if style.frame.turns == 0:
            x0, x1 = rect.left - crop[0], rect.right - crop[0]
        else:
            x0, _, x1, _ = style.frame.box((rect.left, rect.bottom, rect.right, rect.top))
            if fresh:
                astray = abs(x0 - (origin := style.frame.point(matrix.e, matrix.f)[0])) > 2 * style.size
            if astray:  # pdfium misplaces the letters of a ligature in turned text.
                x0 = origin if fresh or run is None else run.x1
                x1 = x0 + 0.28 * style.size
        size = style.size
        if run is not None and (not fresh or _same_line(run, style, baseline)):
            if fresh and letter == run.letters[-1] and abs(x0 - last_x) < 0.12 * size:
                ignored.append(letter)  # Each glyph struck twice, for bold.
                continue
            if x0 > last_x - 0.1 * size and x0 - run.x1 < (_WORD_GAP if spaced else TOUCHING) * size:
                run.letters.append(" " + letter if spaced and x0 - run.x1 > -0.1 * size else letter)
                run.x1, last_x, spaced = max(run.x1, x1), x0, False
                continue
        run = _Run(style, x0, x1, baseline, spaced, order, [letter])
        runs.append(run)
        last_x, spaced = x0, False
    return runs, ignored


def _same_line(run: _Run, style: _Style, baseline: float) -> bool:
    return (
        run.style.frame == style.frame
        and abs(run.baseline - baseline) < 0.08 * style.size
        and abs(run.style.size - style.size) < 0.1 * style.size
    )


def _style(text_object: Any, matrix: PdfMatrix, crop: Box, rect: Any, fonts: dict[int, tuple[bool, bool]]) -> _Style:
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    turns = round(quarters)
    scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
    nominal = ctypes.c_float()
    pdfium.FPDFTextObj_GetFontSize(text_object, nominal)
    size = abs(nominal.value) * scale
    height = rect.right - rect.left if turns % 2 else rect.top - rect.bottom
    if size < height / 4:  # Type 3 fonts carry their size in a matrix of their own.
        size = height
    red, green, blue, alpha = (ctypes.c_uint(255) for _ in range(4))
    pdfium.FPDFPageObj_GetFillColor(text_object, red, green, blue, alpha)
    invisible = pdfium.FPDFTextObj_GetTextRenderMode(text_object) == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
    content = abs(quarters - turns) < 0.03 and size > 1 and alpha.value > 0 and not invisible
    content = content and not clipped_away(text_object)
    font = pdfium.FPDFTextObj_GetFont(text_object)
    key = ctypes.addressof(font.contents) if font else 0
    if key not in fonts:
        buffer = ctypes.create_string_buffer(256)
        pdfium.FPDFFont_GetBaseFontName(font, buffer, len(buffer))
        name = buffer.value.lower().split(b"+")[-1]
        fonts[key] = b"bold" in name or b"black" in name, name.startswith(b"symbol")
    faint = alpha.value < 200 or max(red.value, green.value, blue.value) > 140
    return _Style(Frame(crop, turns % 4) if content else None, size, *fonts[key], faint)
