"""Lay out rows of intervals between columns of text: the one layout behind every forest plot."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from .axis import TICK_SIZE, Axis, choose_axis, tick_label
from .lettering import text_width, wrap
from .marks import Anchor, Dot, Drawing, Ink, Line, Mark, Text, arrowhead, box, diamond

_MARGIN, _GAP, _PLOT = 10, 16, 230
_LEADING, _PADDING = 14, 8
_LABEL_ROOM, _HEADING_ROOM = 180, 96
_LARGEST_SQUARE = 15
_SMALL = 11

Style = Literal["stratum", "summary", "crude", "prediction", "other"]


class ForestRow(NamedTuple):
    """`cells` has the label first and a text for every other column."""

    cells: Sequence[str]
    estimate: float
    low: float
    high: float
    style: Style
    weight: float = math.nan


class Forest(NamedTuple):
    """What a forest plot says. The plot stands after the first `before` columns."""

    headings: Sequence[tuple[str, str]]
    before: int
    rows: Sequence[ForestRow]
    is_ratio: bool
    axis_title: str
    sides: tuple[str, str]
    footer: Sequence[str]
    description: str


class Frame(NamedTuple):
    """The axis and column widths, which a live view keeps from one keystroke to the next."""

    axis: Axis
    widths: Sequence[float]


def lay_out(
    forest: Forest, held: Frame | None = None, kind: str = "epi-forest"
) -> tuple[Drawing, Frame]:
    """Place every mark and text."""
    layout = _Layout(forest, held)
    layout.add_headings()
    layout.add_rows()
    layout.add_axis()
    layout.add_footer()
    drawing = Drawing(kind, layout.width, layout.y + _MARGIN, layout.marks, forest.description)
    return drawing, Frame(layout.axis, layout.widths)


class _Layout:
    def __init__(self, forest: Forest, held: Frame | None) -> None:
        self.forest = forest
        rows = forest.rows
        self.labels = [wrap(r.cells[0], _LABEL_ROOM, bold=r.style == "summary") for r in rows]
        self.titles = [
            wrap(title, _HEADING_ROOM if 0 < index < forest.before else _LABEL_ROOM, bold=True)
            for index, (title, _) in enumerate(forest.headings)
        ]
        self.widths = [self._column_width(index) for index in range(len(forest.headings))]
        if held and len(held.widths) == len(self.widths):
            pairs = zip(self.widths, held.widths, strict=True)
            self.widths = [old if 0 <= old - new < 40 else new for new, old in pairs]
        summaries = [row for row in rows if row.style in ("summary", "crude", "prediction")]
        self.axis = choose_axis(
            [row.estimate for row in rows] + [x for row in summaries for x in (row.low, row.high)],
            [x for row in rows for x in (row.low, row.high)],
            forest.is_ratio,
            _PLOT,
            held.axis if held else None,
        )
        self.anchors: list[tuple[float, Anchor]] = []
        x: float = _MARGIN
        for index, width in enumerate(self.widths):
            if index == forest.before:
                self.left = x + _GAP / 2
                x += _PLOT + 1.5 * _GAP
            self.anchors.append((x + width, "end") if index else (x, "start"))
            x += width + _GAP
        self.width = x - _GAP + _MARGIN
        self.null = self.x_of(1.0 if forest.is_ratio else 0.0)
        self.marks: list[Mark] = []
        self.y: float = _MARGIN

    def _column_width(self, index: int) -> float:
        rows = self.forest.rows
        cells = [[row.cells[index]] for row in rows] if index else self.labels
        return math.ceil(
            max(
                *(text_width(line, bold=True) for line in self.titles[index]),
                text_width(self.forest.headings[index][1], _SMALL),
                *(
                    text_width(line, bold=row.style == "summary")
                    for row, lines in zip(rows, cells, strict=True)
                    for line in lines
                ),
            )
        )

    def x_of(self, value: float) -> float:
        return self._x_at(self.axis.fraction(value))

    def _x_at(self, fraction: float) -> float:
        return self.left + _PLOT * min(max(fraction, 0), 1)

    def _rule(self, ink: Ink = "ink") -> None:
        self.marks.append(Line(_MARGIN, self.y, self.width - _MARGIN, self.y, ink, 0.8))

    def add_headings(self) -> None:
        units = [[unit] if unit else [] for _, unit in self.forest.headings]
        depth = max(len(title) + len(unit) for title, unit in zip(self.titles, units, strict=True))
        for (x, anchor), title, unit in zip(self.anchors, self.titles, units, strict=True):
            for row, line in enumerate(title + unit, depth - len(title) - len(unit)):
                y = self.y + (row + 0.5) * (_LEADING + 1)
                is_unit = bool(unit) and row == depth - 1
                style: tuple[float, Ink, bool] = (
                    (_SMALL, "muted", False) if is_unit else (12, "ink", True)
                )
                self.marks.append(Text(x, y, line, anchor, *style))
        self.y += depth * (_LEADING + 1) + 5
        self._rule()

    def add_rows(self) -> None:
        top, behind = self.y, len(self.marks)
        self.y += 4
        rows = self.forest.rows
        # The summary's guide line runs up through the rows above it, if it stands below them.
        below_the_rest = sum(row.style in ("stratum", "other") for row in rows) or None
        heaviest = max((row.weight for row in rows if row.weight > 0), default=1.0)
        for index, (row, label) in enumerate(zip(rows, self.labels, strict=True)):
            if index and rows[index - 1].style == "stratum" != row.style:
                self.y += 4
                self._rule("faint")
                self.y += 4
            height = len(label) * _LEADING + _PADDING
            middle = self.y + height / 2
            ink: Ink = "muted" if row.style in ("crude", "prediction") else "ink"
            bold = row.style == "summary"
            for number, line in enumerate(label):
                y = self.y + _PADDING / 2 + (number + 0.5) * _LEADING
                self.marks.append(Text(_MARGIN, y, line, "start", 12, ink, bold))
            for (x, anchor), cell in zip(self.anchors[1:], row.cells[1:], strict=True):
                if cell:
                    self.marks.append(Text(x, middle, cell, anchor, 12, ink, bold))
            if bold and index == below_the_rest and 0 <= self.axis.fraction(row.estimate) <= 1:
                x = self.x_of(row.estimate)
                self.marks.insert(behind, Line(x, top, x, middle, "accent", 0.8, dashed=True))
            self._add_interval(row, middle, heaviest)
            self.y += height
        self.y += 4
        self.marks.insert(behind, Line(self.null, top, self.null, self.y, "muted"))

    def _add_interval(self, row: ForestRow, y: float, heaviest: float) -> None:
        inks: dict[Style, Ink] = {"crude": "contrast", "prediction": "accent", "summary": "accent"}
        ink = inks.get(row.style, "ink")
        has_limits = not math.isnan(row.low) and not math.isnan(row.high)
        low, high = (row.low, row.high) if has_limits else (row.estimate, row.estimate)
        if math.isnan(low):
            return
        start, at, end = map(self.axis.fraction, (low, row.estimate, high))
        left, x, right = map(self._x_at, (start, at, end))
        clipped = [(left, -1)] * (start < -1e-9) + [(right, 1)] * (end > 1 + 1e-9)
        is_on_axis = -1e-9 <= at <= 1 + 1e-9
        is_diamond = row.style == "summary" and is_on_axis
        if has_limits and not is_diamond:
            width = 2.5 if row.style == "prediction" else 1.2
            self.marks.append(Line(left, y, right, y, ink, width))
        self.marks += [arrowhead(tip, y, direction, ink) for tip, direction in clipped]
        if not is_on_axis:
            return
        if is_diamond:
            self.marks.append(diamond("summary", min(left, x - 1.5), x, max(right, x + 1.5), y))
        elif row.style in ("crude", "other"):
            self.marks.append(Dot(row.style, x, y, 4, ink, filled=row.style == "other"))
        elif row.weight > 0:
            half = _LARGEST_SQUARE * math.sqrt(row.weight / heaviest) / 2
            self.marks.append(box("weight", x - half, y - half, x + half, y + half))
        if row.style == "stratum" and not row.weight > heaviest / 16:
            # A square too small to see leaves the estimate unmarked.
            self.marks.append(Line(x, y - 3, x, y + 3))

    def add_axis(self) -> None:
        self.marks.append(Line(self.left, self.y, self.left + _PLOT, self.y))
        for tick in self.axis.ticks:
            x = self.x_of(tick)
            self.marks.append(Line(x, self.y, x, self.y + 4))
            self.marks.append(Text(x, self.y + 13, tick_label(tick), "middle", TICK_SIZE))
        self.y += 29
        self.marks.append(
            Text(self.left + _PLOT / 2, self.y, self.forest.axis_title, "middle", _SMALL)
        )
        rooms = self.null, self.width - self.null
        lower, higher = (
            wrap(x, room - 24 - _MARGIN, 4, _SMALL)
            for x, room in zip(self.forest.sides, rooms, strict=True)
        )
        lower[0], higher[-1] = f"← {lower[0]}", f"{higher[-1]} →"
        sides: list[tuple[list[str], float, Anchor]] = [
            (lower, self.null - 8, "end"),
            (higher, self.null + 8, "start"),
        ]
        for lines, x, anchor in sides:
            for number, line in enumerate(lines):
                y = self.y + 16 + number * _LEADING
                self.marks.append(Text(x, y, line, anchor, _SMALL, "muted"))
        self.y += 14 + _LEADING * max(len(lines) for lines, _, _ in sides)

    def add_footer(self) -> None:
        if not self.forest.footer:
            return
        self._rule()
        self.y += 5
        for text in self.forest.footer:
            for line in wrap(text, self.width - 2 * _MARGIN, 4, _SMALL):
                self.marks.append(Text(_MARGIN, self.y + 8, line, "start", _SMALL))
                self.y += _LEADING + 1
