"""What strip footings add to the forces on the block: weight where they stand on it, and thrust where behind it."""

from collections.abc import Iterator

from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value, log, maximum, minimum
from mse_rel.mse.footings import footings
from mse_rel.mse.force import STATICS, Force, LoadType, placed
from mse_rel.mse.wall import MseWall
from mse_rel.walls.wall import present


@formula("b_o", "geometry of the load")
def footing_over_block(B: Value, c_f: Value, b_e: Value) -> Value:
    return minimum(b_e, maximum(0, B - c_f))


@formula("x", STATICS)
def footing_arm(c_f: Value, b_o: Value) -> Value:
    return c_f + b_o / 2


@formula("V_f", STATICS)
def footing_weight(P: Value, b_o: Value, b_e: Value) -> Value:
    return P * b_o / b_e


@formula("g_f", "geometry of the load")
def footing_gap(c_f: Value, B: Value) -> Value:
    return maximum(0, c_f - B)


@formula("h_f", "the 2V:1H spread of GEC-11, Fig. 4-12")
def loaded_height(h: Value, g_f: Value) -> Value:
    return maximum(0, h - 2 * g_f)


@formula("F_f0", "the spread of GEC-11, Fig. 4-12, summed down the back of the block", verified=False)
def footing_thrust(K_ab: Value, P: Value, b_o: Value, b_e: Value, h_f: Value, g_f: Value) -> Value:
    return 2 * K_ab * P * (1 - b_o / b_e) * log(1 + h_f / (2 * b_e + 4 * g_f))


@formula("y", "the upper third point", verified=False)
def footing_thrust_arm(h_f: Value) -> Value:
    return 2 * h_f / 3


def footing_forces(sheet: Sheet, wall: MseWall, coefficient: str, with_footings_over: bool) -> Iterator[Force]:
    for number, (suffix, footing) in enumerate(footings(sheet, wall), 1):
        strip = sheet.part(suffix)
        own = {"b_e": f"b_e.{suffix}", "c_f": f"c_f.{suffix}"}
        for step in (footing_over_block, footing_arm, footing_gap, loaded_height, footing_thrust_arm):
            strip.apply(step, **own)
        loads: list[tuple[str, Value, LoadType]] = [("dead", footing.vertical, "ES"), ("live", footing.live, "LS")]
        for nature, load, type in loads:
            part = strip.part(nature)
            part.give(P=load)
            label = f"Footing {number}, {nature} load"
            if with_footings_over and present(part.apply(footing_weight, **own)):
                yield placed(part, f"{label} on the block", type, "V_f", x="x", y="h", weighs=type == "ES")
            if present(part.apply(footing_thrust, K_ab=coefficient, **own)):
                yield placed(part, f"{label}, thrust", type, horizontal="F_f0", y="y")
        if present(footing.horizontal):
            strip.give(P_h=footing.horizontal)
            yield placed(strip, f"Footing {number}, horizontal load", "ES", horizontal="P_h", y="h")
