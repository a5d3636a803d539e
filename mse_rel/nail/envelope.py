"""The three limits of the force in a nail: its head, its bar and its bond (GEC-7, Eq. 5.2 and Fig. 5.7).

Active forces are allowable ones, by the factors of safety of `asd` whatever the section's code. Others are nominal.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from mse_rel.codes.factors import Factor
from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value, minimum
from mse_rel.nail import facing, resistances
from mse_rel.nail.wall import NailWall, once
from mse_rel.stability import Element
from mse_rel.walls.limit_state import Case, NotApplicable, NotChecked, static_and_seismic
from mse_rel.walls.slip_circle import per_sample

_HEAD_LIMITS = (
    ("facing_flexure", "flexure", facing.flexure, "FS_FF"),
    ("facing_punching", "punching", facing.punching, "FS_FP"),
    ("studs", "the studs", facing.studs, "FS_FH"),
)


@formula("T_bar", "GEC-7, Eq. 5.3")
def allowable(nominal: Value, factor: Value) -> Value:
    return nominal / factor


@formula("T_head", "GEC-7, Fig. 5.7")
def lesser(one: Value, other: Value) -> Value:
    return minimum(one, other)


@dataclass(frozen=True)
class Limits:
    """A worked sheet and the names on it of the limits. `bond` is by the place of the stratum."""

    sheet: Sheet
    head: str | None
    bar: str
    bond: dict[int, str]


@once
def limits(wall: NailWall, case: Case) -> Limits:
    sheet, asd = wall.sheet(), wall.code_named("asd")
    active = wall.section.nail_force == "active"
    ending = "_seismic" if case == "seismic" else ""

    resistances.tendon(sheet, wall)
    suffixes = resistances.bond(sheet, wall)
    if active:
        for rows, tags in resistances.tendon_grades(wall):
            sheet.only(rows).give(FS_T=asd.value(f"tendon{ending}", *tags))
        sheet.apply(allowable, nominal="R_T", factor="FS_T")
        sheet.give(FS_PO=asd.value(f"pullout{ending}", "nail"))
        for suffix in suffixes.values():
            sheet.apply(allowable, f"r_all{suffix}", nominal=f"r_PO{suffix}", factor="FS_PO")

    heads, unknown = [], []
    for key, what, resistance, factor in _HEAD_LIMITS:
        try:
            names = resistance(sheet, wall)
        except NotApplicable:
            continue
        except NotChecked:
            unknown.append(what)
            continue
        heads.append(least_of(sheet, names))
        if active:
            sheet.give(**{factor: asd.value(key + ending, *facing.facing_tags(wall))})
            sheet.apply(allowable, factor.replace("FS_", "T_"), nominal=heads[-1], factor=factor)
            heads[-1] = factor.replace("FS_", "T_")
    if not heads:
        sheet.remark("The facing's steel is not given, so the envelope has no limit at the head of a nail.")
    elif unknown:
        sheet.remark(f"The limit at the head of a nail leaves out {' and '.join(unknown)}, for want of inputs.")
    bond = {place: ("r_all" if active else "r_PO") + suffix for place, suffix in suffixes.items()}
    return Limits(sheet, _head(sheet, heads), "T_bar" if active else "R_T", bond)


def envelope_factors(wall: NailWall) -> Iterator[tuple[str, str, Factor]]:
    """The code, the name on the sheet and the factor, for each factor of safety within the envelopes."""
    for case in static_and_seismic(wall):
        for entry in limits(wall, case).sheet.entries:
            if isinstance(entry.origin, Factor):
                yield "asd", entry.name, entry.origin


def least_of(sheet: Sheet, names: list[str]) -> str:
    """The name of the resistance of the weaker facing."""
    if len(names) == 1:
        return names[0]
    whole = names[0].partition(".")[0]
    sheet.apply(_weaker_facing, whole, one=names[0], other=names[1])
    return whole


@formula("R_F", "the weaker facing")
def _weaker_facing(one: Value, other: Value) -> Value:
    return minimum(one, other)


@formula("T_head", "GEC-7, Fig. 5.7")
def _least_of_three(one: Value, other: Value, third: Value) -> Value:
    return minimum(minimum(one, other), third)


def _head(sheet: Sheet, names: list[str]) -> str | None:
    if len(names) < 2:
        return names[0] if names else None
    arguments = dict(zip(("one", "other", "third"), names, strict=False))
    sheet.apply(lesser if len(names) == 2 else _least_of_three, None, **arguments)
    return "T_head"


def element(wall: NailWall, case: Case, place: int, head: tuple[Value, Value]) -> Element:
    """A row of nails, per length of wall."""
    found = limits(wall, case)

    def per_length(name: str) -> Value:
        return per_sample(found.sheet[name], place) / per_sample(wall.section.horizontal_spacing)

    return Element(
        head,
        per_sample(wall.length, place),
        per_sample(wall.section.inclination),
        per_length(found.bar),
        per_length(found.head) if found.head else None,
        [
            (per_sample(distance, place), per_length(name))
            for stratum, name in found.bond.items()
            for distance in wall.stretches[stratum]
        ],
    )
