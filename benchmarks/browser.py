"""The explorer in real JupyterLab, beside IntText boxes with a matplotlib figure in an Output."""

import statistics
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from tests.browser.driving import CHROMIUM_FLAGS, Notebook, Server, find_chromium, serve_lab

from .measuring import Result

_SET_UP = """
import ipywidgets as widgets, matplotlib.pyplot as plt, numpy as np
import epi_widgets as ew
ew.Explorer().close()
plt.close(plt.figure())

def counts(strata):
    return np.random.default_rng(1).integers(20, 99, (4, strata))

def ours(strata, **options):
    return ew.Explorer(ew.Strata(*counts(strata)), **options)

def peer(strata):
    rows = [[widgets.IntText(x, continuous_update=True) for x in row] for row in counts(strata).T]
    output = widgets.Output()

    def redraw(_=None):
        a, b, c, d = np.array([[box.value for box in row] for row in rows], float).T
        ratio, reach = a * d / (b * c), np.exp(1.96 * np.sqrt(1 / a + 1 / b + 1 / c + 1 / d))
        n = a + b + c + d
        with output:
            output.clear_output(wait=True)
            _, ax = plt.subplots(figsize=(7, 1.5 + 0.22 * strata))
            ax.errorbar(ratio, range(strata), xerr=[ratio - ratio / reach, ratio * reach - ratio], fmt="s")
            ax.set(xscale="log", title=f"{(a * d / n).sum() / (b * c / n).sum():.4f}")
            ax.set_yticks(range(strata), [str(i + 1) for i in range(strata)])
            plt.show()

    for row in rows:
        for box in row:
            box.observe(redraw, "value")
    redraw()
    return widgets.VBox([*map(widgets.HBox, rows), output])
"""
_WARM_UP = 2
_PARTS = {
    "ours": ('.epi-grid input[data-cell="a"]', ".epi-explorer .epi-body"),
    "peer": (".widget-text input", ".jupyter-widgets.widget-output img"),
}

# Each clock stops just after the browser has painted what it waits for.
_CLOCKS = """() => {
    window.painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    window.until = async test => {
        await new Promise(done => {
            const watcher = new MutationObserver(changes => {
                if (test(changes)) { watcher.disconnect(); done() }
            });
            watcher.observe(document.body, {subtree: true, childList: true, attributeFilter: ['src']});
        });
        await painted();
    };
}"""
_FIRST_DISPLAY = """async ([box, plot]) => {
    jupyterapp.shell.currentWidget.content.activeCellIndex = 1;
    await new Promise(done => setTimeout(done, 1500));
    const start = performance.now();
    jupyterapp.commands.execute('notebook:run-cell');
    const picture = plot.endsWith('img') ? plot : plot + ' svg';
    await until(() => document.querySelector(box) && document.querySelector(picture));
    return performance.now() - start;
}"""
_ARM = """plot => {
    const isRedrawn = changes => changes.some(({target, addedNodes}) =>
        target.closest(plot)
        || [...addedNodes].some(node => node.matches?.(plot) || node.querySelector?.(plot)));
    window.timing = new Promise(done => document.addEventListener('keydown', async event => {
        const changed = until(isRedrawn);
        await painted();
        const echo = performance.now() - event.timeStamp;
        await changed;
        done([performance.now() - event.timeStamp, echo]);
    }, {capture: true, once: true}));
}"""
_ROUND_TRIP = """async () => {
    const start = performance.now();
    await jupyterapp.shell.currentWidget.sessionContext.session.kernel.requestExecute({code: ''}).done;
    await painted();
    return performance.now() - start;
}"""


def _open(page: Page, server: Server, design: str, arguments: str) -> tuple[Notebook, float]:
    notebook = Notebook(page, server, server.write(_SET_UP, f"{design}({arguments})"))
    notebook.run(0)
    page.evaluate(_CLOCKS)
    return notebook, page.evaluate(_FIRST_DISPLAY, _PARTS[design])


def _keystrokes(pages: Mapping[str, Page], count: int) -> dict[str, tuple[float, float]]:
    """By design, the median milliseconds from a key to the new plot, and to the character's echo.

    The designs take turns, so that both meet the same load on the machine.
    """
    times = defaultdict(list)
    for design, page in pages.items():
        page.locator(_PARTS[design][0]).first.click()
        page.keyboard.press("End")
    for index in range(count + _WARM_UP):
        for design, page in pages.items():
            page.wait_for_timeout(500)
            page.evaluate(_ARM, _PARTS[design][1])
            page.keyboard.press("Backspace" if index % 2 == 0 else "5")
            times[design].append(page.evaluate("() => timing"))
    return {
        design: tuple(map(statistics.median, zip(*own[_WARM_UP:], strict=True)))
        for design, own in times.items()
    }


def _typing(pages: Mapping[str, Page], server: Server) -> Iterator[Result]:
    for strata, aim in ((3, 4), (20, 4), (200, 10)):
        notebooks = [_open(page, server, name, str(strata))[0] for name, page in pages.items()]
        ours, peer = (to_plot for to_plot, _ in _keystrokes(pages, 24).values())
        empty = statistics.median(pages["ours"].evaluate(_ROUND_TRIP) for _ in range(15))
        notebooks[0].shut_down()
        work = f"Keystroke to plot, {strata} strata; IntText and matplotlib"
        yield Result(work, ours, peer, faster=aim)
        yield Result("The same; an empty kernel round trip", ours, empty)


def _first_display(page: Page, server: Server) -> Result:
    times = defaultdict(list)
    for design in list(_PARTS) * 7:
        notebook, taken = _open(page, server, design, "200")
        times[design].append(taken)
        notebook.shut_down()
    medians = map(statistics.median, times.values())
    return Result("First display, 200 strata; IntText and matplotlib", *medians, faster=10)


def _slow_schemes(page: Page, server: Server) -> Iterator[Result]:
    for weights in ("cmle", "reml"):
        notebook, _ = _open(page, server, "ours", f"20, weights={weights!r}")
        times = {}
        for tab in page.locator(".epi-views button").all():
            tab.click()
            times[tab.inner_text()] = _keystrokes({"ours": page}, 6)["ours"]
        notebook.shut_down()
        for view in ("Forest plot", max(times, key=times.__getitem__)):
            yield Result(
                f"Keystroke to {view}, {weights}, 20 strata; the character's echo", *times[view]
            )


def measure() -> Iterator[Result]:
    with (
        tempfile.TemporaryDirectory() as home,
        serve_lab(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)
        pages = {
            design: browser.new_page(viewport={"width": 1280, "height": 1400}) for design in _PARTS
        }
        for page in pages.values():
            page.set_default_timeout(120_000)
        yield from _typing(pages, server)
        pages["peer"].close()
        yield _first_display(pages["ours"], server)
        yield from _slow_schemes(pages["ours"], server)
