"""The explorer, in real JupyterLab, Notebook 7 and Voila."""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import epi_widgets as ew
from tests.support import DATA, MARKUP, WHICKHAM, WHICKHAM_TEXT

from .driving import Notebook, serve

EDIT_CELL = "%%mh ex --edit\n" + WHICKHAM_TEXT


def cell(page, name, row=0):
    return page.locator(f'.epi-grid input[data-cell="{name}"]').nth(row)


def summary(page):
    return page.locator(".epi-explorer .epi-summary")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def figure(measure="or", weights="mh", **changes):
    result = ew.pool(ew.Strata(**{**WHICKHAM, **changes}), measure, weights)
    return f"is {result.estimate:.2f} (95% CI {result.low:.2f} to {result.high:.2f})"


@pytest.fixture
def notebook(run_cells, page):
    notebook = run_cells(EDIT_CELL)
    expect(summary(page)).to_contain_text(figure())
    return notebook


def test_typing_moving_stepping_and_undo(notebook, page):
    cell(page, "a").click()
    for key in ("Control+a", "2", "5", "ArrowRight", "2", "0", "Enter", "Alt+ArrowUp"):
        page.keyboard.press(key)
    expect(summary(page)).to_contain_text(figure(a=[25, 78, 42], b=[20, 53, 165]))
    expect(cell(page, "b", 1)).to_be_focused()
    for key in ("Tab", "Tab", "Tab"):
        page.keyboard.press(key)
    expect(cell(page, "label", 2)).to_be_focused()
    for key in ("Control+z", "Control+z", "Control+z", "Control+Shift+z", "Shift+Enter"):
        page.keyboard.press(key)
    expect(summary(page)).to_contain_text(figure(a=[25, 78, 42]))
    saved = notebook.save()
    assert [(c.source, c.execution_count) for c in saved.cells[1:2]] == [(EDIT_CELL, 2)]


def test_fast_typing_loses_nothing_and_builds_no_backlog(notebook, page):
    notebook.python(
        "import time; seen = []; ex.observe(lambda c: (seen.append(1), time.sleep(0.3)), 'table')"
    )
    cell(page, "label").fill("")
    page.keyboard.type(text := "the quick brown fox jumps over the lazy dog")
    cell(page, "a").fill("123")
    expect(summary(page)).to_contain_text(figure(a=[123, 78, 42]))
    expect(cell(page, "label")).to_have_value(text)
    assert (
        notebook.python("print(ex.table.labels[0], ex.table.a[0], len(seen) < 20)")
        == f"{text} 123.0 True"
    )


def test_pasted_block_adds_rows_and_undoes_in_one_step(notebook, page):
    page.evaluate(
        "() => navigator.clipboard.writeText('old\\t1\\t2\\t3\\t4\\r\\nolder\\t5\\t6\\t7\\t1,008\\r\\n')"
    )
    cell(page, "label", 2).click()
    page.keyboard.press("Control+v")
    expect(summary(page)).to_contain_text("4 strata")
    assert (
        notebook.python("print(ex.table.labels[3], ex.table.d.tolist())")
        == "older [327.0, 147.0, 4.0, 1008.0]"
    )
    cell(page, "c", 3).click()
    page.keyboard.press("Control+v")
    expect(page.locator(".epi-notice")).to_contain_text("Nothing was pasted")
    page.keyboard.press("Control+z")
    expect(summary(page)).to_contain_text(figure())


def test_swaps_rows_and_examples_all_undo(notebook, page):
    press(page, "Swap exposure")
    expect(summary(page)).to_contain_text("Dead, Non-smoker against Smoker, is 0.74")
    press(page, "Swap outcome")
    expect(summary(page)).to_contain_text("Alive, Non-smoker against Smoker, is 1.36")
    press(page, "Transpose")
    expect(summary(page)).to_contain_text("Non-smoker, Alive against Dead, is 1.36")
    page.get_by_label("Use stratum 65+").uncheck()
    expect(summary(page)).to_contain_text("2 strata")
    press(page, "Delete stratum 18-44")
    expect(summary(page)).to_contain_text("1 stratum")
    page.get_by_role("button", name="Add stratum").focus()
    page.keyboard.press("Enter")
    expect(cell(page, "label", 2)).to_be_focused()
    page.get_by_label("Example").select_option("berkeley")
    expect(summary(page)).to_contain_text("Male against Female, is 0.90")
    for _ in range(7):
        press(page, "Undo")
    expect(summary(page)).to_contain_text("Smoker against Non-smoker, " + figure())


def test_scheme_change_from_the_page_and_from_python(notebook, page):
    page.get_by_label("Weights", exact=True).select_option("Inverse variance")
    expect(summary(page)).to_contain_text(figure(weights="iv"))
    assert notebook.python("print(ex.weights); ex.measure = 'rr'; ex.weights = 'mh'") == "iv"
    expect(summary(page)).to_contain_text(figure("rr"))
    expect(page.get_by_label("Interval", exact=True)).to_have_value("Greenland-Robins")
    expect(page.get_by_label("Weights", exact=True)).to_have_value("Mantel-Haenszel")
    press(page, "Compare schemes")
    expect(page.locator(".epi-explorer .epi-weights")).to_be_visible()
    notebook.python("import epi_widgets as ew; ex.table = ew.datasets.bcg()")
    expect(cell(page, "label", 12)).to_have_value("Comstock et al 1976")


def test_bad_cell_and_markup(notebook, page):
    cell(page, "b", 1).fill("2.7")
    expect(cell(page, "b", 1)).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".epi-status")).to_contain_text(re.compile("Out of date.*whole number"))
    expect(cell(page, "b", 1)).to_have_value("2.7")
    assert notebook.python("ex.analysis") == "TableError"
    cell(page, "label", 1).fill(MARKUP[0])
    expect(page.locator(".epi-status")).to_contain_text(MARKUP[0])
    page.get_by_label("Exposure index level").fill(MARKUP[1])
    cell(page, "b", 1).fill("52")
    expect(summary(page)).to_contain_text(MARKUP[1])
    expect(page.locator(".epi-explorer .epi-forest")).to_contain_text("<b>x</b>")
    assert page.locator(".epi-explorer :is(img, b, mjx-container)").count() == 0


def test_edits_survive_a_rerun_and_show_without_a_kernel(notebook, page, lab):
    cell(page, "a").fill("31")
    edited = figure(a=[31, 78, 42])
    expect(page.locator(".epi-saved-copy")).to_contain_text(edited)
    expect(page.locator(".epi-saved-copy")).to_be_hidden()
    expect(cell(page, "a")).to_be_focused()
    notebook.run(1)
    expect(cell(page, "a")).to_have_value("31")
    press(page, "Reset to the cell's table")
    expect(summary(page)).to_contain_text(figure())
    press(page, "Undo")
    expect(page.locator(".epi-saved-copy")).to_contain_text(edited)
    assert edited in json.dumps(notebook.save(), ensure_ascii=False)
    notebook.shut_down()
    Notebook(page, lab, notebook.name)
    expect(page.locator(".epi-saved-copy .epi-summary")).to_be_visible()
    expect(page.locator(".epi-saved-copy")).to_contain_text("18-44,31,13,269,327")


def test_after_a_reload_the_user_is_told_that_edits_are_not_saved(notebook, page, lab):
    notebook.save()
    Notebook(page, lab, notebook.name)
    cell(page, "a").fill("31")
    expect(page.locator(".epi-notice")).to_contain_text("not reaching the saved notebook")


def test_exports_and_the_paste_box(notebook, page):
    for title, start in (
        ("Table (CSV)", b"\xef\xbb\xbfStratum,a,b,c,d"),
        ("Plot (SVG)", b"<svg"),
        ("Plot (PNG)", b"\x89PNG"),
    ):
        with page.expect_download() as download:
            press(page, title)
        assert download.value.path().read_bytes().startswith(start)
    press(page, "Copy as %%mh cell")
    expect(page.locator(".epi-exported")).to_contain_text("Copied")
    copied = page.evaluate("() => navigator.clipboard.readText()")
    page.get_by_text("Paste a table").click()
    page.get_by_label("Table", exact=True).fill(re.sub("^.*", "%%mh --measure rr", copied))
    press(page, "Read the table")
    expect(summary(page)).to_contain_text(figure("rr"))


def test_two_explorers_do_not_interfere(run_cells, page):
    notebook = run_cells(
        EDIT_CELL, EDIT_CELL, "import epi_widgets as ew\nblank = ew.Explorer()\nblank"
    )
    cell(page, "a", 3).fill("31")
    expect(summary(page).nth(1)).to_contain_text(figure(a=[31, 78, 42]))
    expect(summary(page).first).to_contain_text(figure())
    cell(page, "a", 6).click()
    for key in ("2", "Tab", "1", "Tab", "8", "Tab", "9"):
        page.keyboard.press(key)
    expect(summary(page).nth(2)).to_contain_text("is 2.25")
    notebook.python("blank.close()")
    expect(page.locator(".epi-explorer")).to_have_count(2)


def test_axe_finds_nothing_serious_in_light_or_dark(notebook, page):
    def serious():
        found = Axe().run(page, context=".epi-explorer").response["violations"]
        return [
            (v["id"], v["nodes"][0]["html"])
            for v in found
            if v["impact"] in ("serious", "critical")
        ]

    for tab in page.locator(".epi-views button").all():
        tab.click()
        expect(tab).to_have_attribute("aria-pressed", "true")
        assert serious() == []
    notebook.go_dark()
    cell(page, "a").fill("x")
    expect(cell(page, "a")).to_have_attribute("aria-invalid", "true")
    assert serious() == []
    expect(summary(page)).to_have_attribute("aria-live", "polite")


def edit_and_check(page):
    cell(page, "a").fill("31")
    expect(summary(page)).to_contain_text(figure(a=[31, 78, 42]))
    expect(page.locator(".epi-saved-copy")).to_be_hidden()


def test_notebook_7(page, tmp_path):
    with serve(tmp_path, "-m", "notebook", "--allow-root", "--expose-app-in-browser") as server:
        Notebook(
            page, server, server.write("%load_ext epi_widgets", EDIT_CELL), "notebooks"
        ).run_all()
        edit_and_check(page)


def test_voila(page, tmp_path):
    with serve(tmp_path, "-m", "voila", "--Voila.ip=127.0.0.1", "--token") as server:
        page.goto(server.url("voila/render/" + server.write("%load_ext epi_widgets", EDIT_CELL)))
        edit_and_check(page)


def test_grid_takes_the_columns_of_rates_a_standard_means_and_pairs(notebook, page):
    page.get_by_label("Example").select_option("doctors")
    expect(page.get_by_label("Measure", exact=True)).to_have_value("Rate ratio")
    expect(page.get_by_label("Interval", exact=True)).to_have_value("Greenland-Robins")
    page.get_by_label("Weights", exact=True).select_option("Standardised to given weights")
    expect(summary(page)).to_contain_text("is 1.16 (95% CI 0.90 to 1.48)")
    cell(page, "standard", 4).fill("0")
    cell(page, "time0").fill("18790.5")
    expect(page.locator(".epi-forest").first).to_contain_text("25.0%")
    page.get_by_label("Example").select_option("stroke_stay")
    expect(cell(page, "sd0")).to_have_value("64")
    page.get_by_label("Example").select_option("endometrial")
    cell(page, "second_only").fill("10")
    expect(summary(page)).to_contain_text("is 2.90")
    press(page, "Swap exposure")
    expect(summary(page)).to_contain_text("No oestrogen against Oestrogen, is 0.34")


def test_upload_and_a_second_try_with_flags(notebook, page):
    page.get_by_text("Paste a table").click()
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(DATA / "pastes" / "bad_three_levels.txt")
    expect(page.get_by_role("alert").last).to_contain_text("Never, Former and Current")
    page.get_by_label("Flags").fill("--exposure 'Current vs Never'")
    press(page, "Read the table")
    expect(summary(page)).to_contain_text("Current against Never, is 4.70")


def test_a_swap_drops_only_the_assumption_that_it_overrules(run_cells, page):
    run_cells("%%mh --edit\n,Red,Blue\nUp,10,20\nDown,30,45")
    assumed = page.locator(".epi-explorer .epi-assumed")
    expect(assumed).to_have_count(3)
    press(page, "Swap outcome")
    expect(assumed).to_have_text(
        [re.compile("is the exposure and"), re.compile("the exposed group")]
    )
    press(page, "Transpose")
    expect(assumed).to_have_count(0)


def test_a_view_updated_in_place_equals_one_drawn_afresh(notebook, page):
    is_same = """html => {
        const fresh = document.createElement('div');
        fresh.innerHTML = html;
        return fresh.innerHTML === document.querySelector('.epi-body').innerHTML;
    }"""
    for change in (
        "ex.table = ew.datasets.catheters()",
        "ex.weights = 'dl'",
        "ex._panel.view = 'working'",
        "ex.table = ew.datasets.doctors()",
        "ex._panel.view = 'schemes'",
        "ex._panel.view = 'code'",
        "ex._panel.view = 'forest'",
        "ex.table = ew.Strata([1, 0], [0, 2], [3, 4], [5, 6])",
        "ex.table = ew.Strata([1, 9], [0, 2], [3, 4], [5, 6])",
    ):
        html = notebook.python(
            f"import epi_widgets as ew; {change}; print(ex._panel.content['body'])"
        )
        page.wait_for_function(is_same, arg=html)


def test_grid_fits_800_px_and_keeps_the_unit_of_its_estimates(notebook, page):
    page.set_viewport_size({"width": 800, "height": 1400})
    notebook.python(
        "import epi_widgets as ew; ex.table = ew.datasets.doctors(); ex.measure = 'ird'"
    )
    expect(page.locator(".epi-grid thead")).to_contain_text("IRD per 1,000", use_inner_text=True)
    assert page.locator(".epi-scroll").evaluate("e => e.scrollWidth - e.clientWidth") == 0
    notebook.python("ex.table = ew.Strata(1, 2, 3, 4)")
    headings = page.locator(".epi-grid thead tr + tr th")
    expect(headings.nth(1)).to_contain_text("Unexposed")
    assert len({heading.bounding_box()["height"] for heading in headings.all()}) == 1
