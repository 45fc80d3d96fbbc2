"""The results beside the grid: the answer, the open view, and the export buttons."""

from html import escape

from anywidget import AnyWidget
from traitlets import Dict, Enum

from ..compute.analysis_results import AnalysisResults
from ..views.document import Block, Paragraph, Picture
from ..views.forest import forest_of
from ..views.forest_layout import Frame, lay_out
from ..views.html import inline_html, to_html
from ..views.report import DETAILS, footnotes, headline
from .exports import EXPORT_TITLES
from .grid import asset

_TABS = {"forest": "Forest plot", **{name: detail.tab for name, detail in DETAILS.items()}}
_NOTHING = Paragraph("plain", "This view does not apply to this table and measure.")


class Panel(AnyWidget):
    _esm = asset("patch.js", "panel.js")

    views = Dict(_TABS).tag(sync=True)
    exports = Dict(EXPORT_TITLES).tag(sync=True)
    view = Enum(tuple(_TABS), "forest").tag(sync=True)
    content = Dict({"status": "", "summary": "", "remarks": "", "body": "", "stale": False}).tag(
        sync=True
    )

    _frame: Frame | None = None
    _frame_measure = ""

    def show(self, results: AnalysisResults) -> None:
        """Show current results. Only the open view is computed."""
        answer, *remarks = headline(results)
        blocks = (
            self._forest(results) if self.view == "forest" else DETAILS[self.view].blocks(results)
        )
        self.content = {
            "status": "",
            "summary": inline_html(answer),
            "remarks": to_html(remarks),
            "body": to_html(blocks or [_NOTHING], live=True),
            "stale": False,
        }

    def show_problem(self, message: str) -> None:
        """Keep the last results in sight, marked as out of date."""
        opening = "<strong>⚠ Out of date.</strong> " if self.content["summary"] else "⚠ "
        self.content = {**self.content, "status": opening + escape(message), "stale": True}

    def show_invitation(self) -> None:
        status = "Type a stratum's numbers in the grid, paste a block from a spreadsheet, or load an example."
        self.content = {"status": status, "summary": "", "remarks": "", "body": "", "stale": False}

    def _forest(self, results: AnalysisResults) -> list[Block]:
        """The plot, on the same axis as before while the values fit it."""
        held = self._frame if self._frame_measure == results.summary.measure else None
        drawing, self._frame = lay_out(forest_of(results), held)
        self._frame_measure = results.summary.measure
        return [Picture(drawing), *footnotes(results)]

    def release_axis(self) -> None:
        self._frame = None
