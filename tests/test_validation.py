from dataclasses import replace
from pathlib import Path

import pytest

from pgnb import balance, capacitance, cli, elasticity, gases, liquids, published
from pgnb.fpg import _equations
from pgnb.rgd import _coefficient, _kinetic

ROOT = Path(__file__).parents[1]


def test_the_validation_page_is_current(capsys):
    assert cli.main(["validate", "--markdown"]) == 0
    assert capsys.readouterr().out == (ROOT / "docs" / "validation.md").read_text(encoding="utf-8"), "run make docs"


def test_the_readme_has_the_counts():
    checks = published.validate()
    statuses = [check.status for check in checks if check.paper in published.CITATIONS]
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert f"Of {len(statuses)} published values, {statuses.count('agrees')} agree" in readme
    assert f"{statuses.count('differs')} differ" in readme
    assert f"{len(checks) - len(statuses)} independent references" in readme


def test_every_value_is_held_to_a_per_cent_or_so():
    """Neither a reason nor a short printed value leaves room for a fault. The JCGM prints two digits of u."""
    checks = [check for check in published.validate() if check.paper != "uncertainty"]
    moved = [replace(check, computed=check.computed * factor) for check in checks for factor in (0.99, 1.01)]
    assert [check.quantity for check in moved if check.status != "unexplained"] == []


def test_reproducing_a_misprint_is_a_fault():
    misprints = [check for check in published.validate() if check.status == "differs"]
    assert {replace(check, computed=float(check.printed)).status for check in misprints} == {"unexplained"}


def scale_gas(monkeypatch, gas, field, factor):
    properties = gases._GASES[gas]
    changed = properties._replace(**{field: getattr(properties, field) * factor})
    monkeypatch.setitem(gases._GASES, gas, changed)


def scale(monkeypatch, owner, name, factor):
    old = getattr(owner, name)
    monkeypatch.setattr(owner, name, (lambda *a, **k: old(*a, **k) * factor) if callable(old) else old * factor)


def fails(*groups):
    return any(check.status == "unexplained" for group in groups for check in published.checks(group))


@pytest.mark.parametrize(
    ("mutate", "target"), [(scale_gas, ("N2", "molar_mass")), (scale, (_coefficient, "specular"))], ids=["M", "α"]
)
def test_a_wrong_constant_fails_the_command(mutate, target, monkeypatch, capsys):
    mutate(monkeypatch, *target, 10)
    assert cli.main(["validate"]) == 1
    assert " 0 are unexplained" not in capsys.readouterr().out


@pytest.mark.parametrize("gas", gases.NAMES)
@pytest.mark.parametrize("field", ["molar_mass", "viscosity", "exponent"])
def test_a_wrong_property_of_a_gas_is_noticed(gas, field, monkeypatch):
    scale_gas(monkeypatch, gas, field, 1.05)
    assert fails("gases")


@pytest.mark.parametrize(
    ("owner", "name", "group"),
    [
        (gases, "GAS_CONSTANT", "gases"),
        (gases, "air_density", "air, gravity and materials"),
        (balance, "local_gravity", "air, gravity and materials"),
        (liquids.Liquid, "density_at", "air, gravity and materials"),
        (balance, "true_mass", "pressure and area"),
        (_equations, "pressure", "pressure and area"),
        (capacitance, "EPSILON_0", "bowers"),
        (_coefficient, "SLIP", "flow in the gap"),
        (_coefficient, "specular", "flow in the gap"),
        (_coefficient.Fit, "mean", "clearance"),
        (_kinetic.Kinetic, "__call__", "flow in the gap"),
    ],
)
def test_an_error_of_a_part_in_a_thousand_is_noticed(owner, name, group, monkeypatch):
    scale(monkeypatch, owner, name, 1.001)
    assert fails(group)


def test_a_wrong_material_is_noticed(monkeypatch):
    monkeypatch.setitem(elasticity.MATERIALS, "steel", replace(elasticity.MATERIALS["steel"], poisson_ratio=0.29))
    assert fails("air, gravity and materials")
