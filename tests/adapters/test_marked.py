"""An object that has only been told that its LP is infeasible answers as one that has proved it."""

import gc
import weakref

import highspy
import numpy as np
import pytest
from highspy import HighsModelStatus, HighsStatus

from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.host import drive, last_run

from rational import assert_certificate
from support import close, highs_of

MIXED = generate("mixed", 20)
INFEASIBLE = MIXED.replace(
    row_lower=MIXED.row_lower + 9, row_upper=MIXED.row_upper + 9, col_upper=1
)


def served_and_plain(**options):
    h, twin = highs_of(INFEASIBLE, **options), highs_of(INFEASIBLE, **options)
    highs.run(h, "barrier")
    twin.run()
    assert h.getModelStatus() == twin.getModelStatus() == HighsModelStatus.kInfeasible
    return h, twin


def test_the_verdict_and_its_ray_take_no_run_of_the_object(monkeypatch):
    monkeypatch.setattr(drive, "run", None)
    h, _ = served_and_plain()
    assert h.getDualRayExist() == (HighsStatus.kOk, True)
    h.getDualRay()[2][:] = 0  # It is the caller's own.
    assert_certificate(INFEASIBLE, "infeasible", h.getDualRay()[2])
    assert h.getInfo().valid and not h.getSolution().value_valid


@pytest.mark.parametrize(
    "ask",
    [
        lambda h, _: h.getIis()[1].valid_,
        lambda h, _: h.getDualUnboundednessDirection()[:2],
        lambda h, _: h.getPrimalRay()[:2],
        lambda h, _: h.presolve(),
        lambda h, _: h.run(),
        lambda h, _: h.getRanging()[0],
        lambda h, _: (h.feasibilityRelaxation(1, 1, 1), round(h.getObjectiveValue(), 5)),
        lambda h, path: (h.writeSolution(str(path), 0), path.read_text().split()[:3]),
        lambda h, _: h.setOptionValue("time_limit", 0.0),
        lambda h, _: h.changeObjectiveOffset(1.0),
        lambda h, _: h.changeColCost(0, 1.0),
        lambda h, _: h.clearSolver(),
    ],
)
def test_a_call_has_the_same_result_and_leaves_the_same_status(ask, tmp_path):
    h, twin = served_and_plain(iis_strategy=2)
    assert ask(h, tmp_path / "ours") == ask(twin, tmp_path / "plain")
    assert h.getModelStatus() == twin.getModelStatus()


@pytest.mark.parametrize("seconds", [0.0, np.inf])
def test_the_verdict_does_not_outlast_an_edit(seconds):
    h, twin = served_and_plain()
    for each in h, twin:
        each.passModel(highs_of(MIXED).getLp())
        each.setOptionValue("time_limit", seconds)
        each.run()
    assert h.getModelStatus() == twin.getModelStatus() != HighsModelStatus.kInfeasible
    assert h.getObjectiveValue() == close(twin.getObjectiveValue())
    assert not h.getDualRayExist()[1]


def test_the_verdict_stays_if_no_run_of_highs_comes_to_it(monkeypatch):
    h, _ = served_and_plain()
    monkeypatch.setattr(last_run, "_ways", lambda *_: [])
    h.getIis()
    assert h.getModelStatus() == HighsModelStatus.kInfeasible


def test_without_presolve_the_object_has_a_basis_as_after_a_plain_run():
    assert all(h.getBasis().valid for h in served_and_plain(presolve="off"))


def test_the_private_base_class_proves_the_verdict_at_once():
    h = highspy._core._Highs()
    h.setOptionValue("output_flag", False)
    h.passModel(highs_of(INFEASIBLE).getLp())
    highs.run(h, "barrier")
    assert h.getModelStatus() == HighsModelStatus.kInfeasible


def test_a_marked_object_is_freed_as_soon_as_it_is_dropped():
    gc.disable()
    try:
        alive = weakref.ref(served_and_plain()[0])
        assert alive() is None
    finally:
        gc.enable()
