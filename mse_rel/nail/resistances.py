"""The nominal resistances of a nail: its bar and its bond (GEC-7, §6.6)."""

from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value, maximum, minimum, pi
from mse_rel.formula.units import PSI
from mse_rel.nail.wall import NailWall

# Grade 75 is 517 MPa, and is sold as 520 MPa.
_STRONGEST_MILD_BAR = 76e3 * PSI


@formula("A_t", "the bar's section")
def bar_area(d_bar: Value) -> Value:
    return pi * d_bar**2 / 4


@formula("R_T", "GEC-7, Eq. 6.5")
def tendon_capacity(A_t: Value, f_y: Value) -> Value:
    return A_t * f_y


@formula("r_PO", "GEC-7, Eq. 6.1")
def bond_per_length(q_u: Value, D_DH: Value) -> Value:
    return pi * q_u * D_DH


@formula("L_p", "the length behind the slip surface")
def pullout_length(L: Value, s_n: Value) -> Value:
    return maximum(0, L - s_n)


@formula("L_p", "the length behind the slip surface, in this stratum")
def pullout_length_in_stratum(s_in: Value, s_out: Value, s_n: Value) -> Value:
    return s_out - minimum(maximum(s_in, s_n), s_out)


def tendon(sheet: Sheet, wall: NailWall) -> None:
    for product, rows in wall.products:
        view = sheet.only(rows)
        view.give(f_y=product.yield_strength)
        if product.bar_area is None:
            view.give(d_bar=product.bar_diameter)
            view.apply(bar_area)
        else:
            view.give(A_t=product.bar_area)
    sheet.apply(tendon_capacity)


def tendon_grades(wall: NailWall) -> list[tuple[Value, tuple[str, ...]]]:
    """The rows of each product, with the words that choose its factors. A sample keeps the nominal grade."""
    return [
        (rows, ("nail", "high") if product.yield_strength > _STRONGEST_MILD_BAR else ("nail",))
        for product, rows in wall.nominal.products
    ]


def bond(sheet: Sheet, wall: NailWall) -> dict[int, str]:
    """Writes r_PO for each stratum that holds nails, and returns the suffix of its names by the stratum's place."""
    sheet.give(D_DH=wall.rows_of(lambda product: product.hole_diameter))
    suffixes = {place: f".{place + 1}" if len(wall.stretches) > 1 else "" for place in wall.stretches}
    for place, suffix in suffixes.items():
        part = part_of(sheet, suffix)
        strength = wall.strata[place].soil.bond_strength
        part.give(q_u=0.0 if strength is None else strength)
        part.apply(bond_per_length)
    return suffixes


def pullout_capacity(sheet: Sheet, wall: NailWall) -> None:
    """Writes R_PO on a sheet that holds s_n."""
    suffixes = bond(sheet, wall)
    sheet.apply(pullout_length)
    for place, suffix in suffixes.items():
        if suffix:
            part = part_of(sheet, suffix)
            part.give(s_in=wall.stretches[place][0], s_out=wall.stretches[place][1])
            part.apply(pullout_length_in_stratum)
    sheet.add("R_PO", [f"r_PO{suffix} L_p{suffix}" for suffix in suffixes.values()], "GEC-7, Eq. 6.2")


def part_of(sheet: Sheet, suffix: str) -> Sheet:
    return sheet.part(suffix[1:]) if suffix else sheet
