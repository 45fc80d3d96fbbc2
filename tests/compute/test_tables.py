import copy
import pickle

import numpy as np
import pytest

import epi_widgets as ew
from tests.support import WHICKHAM, cells_of, load_json, table_from


@pytest.mark.parametrize(
    ("b", "words"),
    [
        ([1, -13], ["Stratum 2 (old)", "cell b", "-13", "negative"]),
        ([1, 2.7], ["Stratum 2", "2.7", "whole number"]),
        ([None, 1], ["Stratum 1", "missing"]),
        (np.ma.array([1, 2], mask=[0, 1]), ["Stratum 2", "missing"]),
        ([1, "5O"], ["Stratum 2", "'5O'"]),
        ([1, 2e15], ["1e15"]),
        ([1, 10**400], ["1e15"]),
        ([1, 1j], ["not a number"]),
        ([1], ["lengths differ", "b has 1"]),
        ([], ["one number per stratum"]),
        ([[1, 2], [3, 4]], ["shape (2, 2)"]),
        ({1, 2}, ["set"]),
    ],
)
def test_bad_cell_is_named(b, words):
    with pytest.raises(ew.TableError) as caught:
        ew.Strata([1, 1], b, [1, 1], [1, 1], labels=["young", "old"])
    assert all(word in str(caught.value) for word in words), caught.value


@pytest.mark.parametrize(
    ("b", "words"),
    [
        (np.array([1, -13]), "Stratum 2, cell b: -13 is negative"),
        (np.array([1, 2.7], np.float32), "Stratum 2, cell b: 2.7.* not a whole number"),
        (np.array([np.nan, 1]), "Stratum 1, cell b: the value is missing"),
        (np.array([1, np.inf]), "Stratum 2, cell b.*1e15"),
        (np.array([1, 10**15 + 1]), "Stratum 2, cell b.*1e15"),
        (np.array([1, 2**64 - 1], np.uint64), "Stratum 2, cell b.*1e15"),
        (np.ma.array([1, 2], mask=[0, 1]), "Stratum 2, cell b: the value is missing"),
        (np.array([1]), "lengths differ"),
        (np.array([[1], [2]]), r"shape \(2, 1\)"),
    ],
)
def test_bad_cell_among_arrays_is_named(b, words):
    ones = np.ones(2, int)
    with pytest.raises(ew.TableError, match=words):
        ew.Strata(ones, b, ones, ones)


def test_labels_must_match_arrays_too():
    with pytest.raises(ew.TableError, match="labels has 3"):
        ew.Strata(*np.ones((4, 2)), labels=["abc", "def", "ghi"])


@pytest.mark.parametrize("dtype", [np.uint8, np.int16, np.int64, np.float32, float])
def test_arrays_give_what_lists_give(dtype):
    cells = [[200, 0, 5], [100, 9, 0], [250, 0, 7], [255, 4, 3]]
    found, expected = (ew.analyze(ew.Strata(*x)) for x in (np.array(cells, dtype), cells))
    assert "exposure group is empty" in " ".join(found.notes)
    assert found.to_html() == expected.to_html()


def test_table_cannot_change_even_through_its_source_or_a_copy():
    source = np.array([1.0, 2.0])
    table = ew.Strata(source, source, source, source)
    source[0] = 9
    for same in (table, copy.deepcopy(table), pickle.loads(pickle.dumps(table))):
        assert same == table
        assert same.a.tolist() == [1, 2]
        with pytest.raises(ValueError, match="read-only"):
            same.a[0] = 5
        with pytest.raises(AttributeError):
            same.a = source


def test_scalars_make_one_stratum():
    assert cells_of(ew.Strata(1, 2, 3, 4)) == {"a": [1], "b": [2], "c": [3], "d": [4]}


@pytest.mark.parametrize("form", [list, np.array])
def test_negative_zero_does_not_give_a_negative_ratio(form):
    assert ew.pool(ew.Strata(*form([[1], [-0.0], [3], [4]])), weights="crude").estimate == np.inf


def test_wrong_argument_points_to_the_readers():
    with pytest.raises(ew.TableError, match="parse"):
        ew.pool(WHICKHAM)


@pytest.mark.parametrize("name", sorted(set(ew.datasets.__all__) - {"endometrial"}))
def test_data_set_matches_its_source(name):
    table = getattr(ew.datasets, name)()
    data = load_json("reference/computed.json")["data"]
    assert cells_of(table) == cells_of(table_from(data[name]))
    assert table.citation
    assert table.design
