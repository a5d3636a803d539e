"""The model's assumptions as sentences, with their values in SI units."""

from collections.abc import Iterable

import numpy as np

from mse_rel.fem.cut import NailedCut
from mse_rel.fem.mesh import Mesh
from mse_rel.fem.path import LEVEL

NOTABLE_FALL = 0.05
NOTABLE_MOVEMENT = 0.2


def assumptions(cut: NailedCut, mesh: Mesh) -> list[str]:
    """`mesh` is the ground before it is dug."""
    left, right = mesh.nodes[:, 0].min(), mesh.nodes[:, 0].max()
    lifts = _listed(cut.lifts)
    return [
        f"Plane strain and small strain, on {len(mesh.elements)} eight-node elements, {cut.element_size:.3g} m across "
        "around the nails. A coarser mesh gives a higher factor of safety and less displacement.",
        f"The base is fixed {cut.depth_under_toe:.3g} m under the toe. The sides are on rollers, {-left:.3g} m in "
        f"front of the toe and {right:.3g} m behind it. The displacement depends strongly on the base's depth.",
        "The soil is dry, elastic and perfectly plastic (Mohr-Coulomb), with no dilation and no tension cut-off. "
        f"From the top stratum down, its modulus is {_listed(s.modulus / 1000 for s in cut.strata)} MPa and its "
        f"Poisson's ratio {_listed(s.poisson_ratio for s in cut.strata)}, in loading and unloading alike.",
        "The ground starts at rest, with K0 = 1 − sin φ, and is level with the crest in front of the face."
        + (f" The surcharge of {cut.surcharge:.3g} kPa is in place before digging starts." if cut.surcharge else ""),
        f"The cut is dug to {lifts} m. Each lift's nails and facing are placed, unstressed, as it is dug, so whether "
        "a lift stands unsupported is not checked. Displacement counts from the start of digging.",
        f"The facing is an elastic, weightless beam, {cut.facing_thickness * 1000:.3g} mm thick with a modulus of "
        f"{cut.facing_modulus / 1e6:.3g} GPa, bonded to the soil. Neither it nor a nail's head can fail.",
        *_nails(cut),
        "The factor of safety is the greatest number by which "
        + ("c, tan φ and the bond" if cut.bond == "limited" else "c and tan φ")
        + " can be divided with the wall still in equilibrium. Steel is not weakened. The search ends when the "
        f"factor gains less than {LEVEL:.1%} while the movement doubles.",
    ]


def cautions(mesh: Mesh, mechanism: np.ndarray, factors: np.ndarray) -> list[str]:
    """What a strength reduction showed that bears on its result. `mechanism` is each node's movement, scaled to 1."""
    found = []
    if factors[-1] < (1 - NOTABLE_FALL) * factors.max():
        found.append(
            f"Caution: past its peak of {factors.max():.2f} the factor fell to {factors[-1]:.2f}. Soil that does not "
            "dilate loses strength in a narrow band, and the peak then depends on the mesh."
        )
    on_edge = np.isin(2 * mesh.elements, mesh.box_supports()).any(axis=1)
    if np.hypot(*mechanism[mesh.elements[on_edge]].T).max() > NOTABLE_MOVEMENT:
        found.append(
            "Caution: the failure mechanism reaches the model's base or side. If the real ground goes on, "
            "the factor of safety may be lower."
        )
    return found


def _nails(cut: NailedCut) -> list[str]:
    stiffness = _listed(dict.fromkeys(row.axial_stiffness / 1000 for row in cut.nails))
    sentences = [
        f"Each row of nails is spread along the wall. One bar with its uncracked grout has EA = {stiffness} MN."
    ]
    if forces := dict.fromkeys(row.yield_force for row in cut.nails if row.yield_strength):
        sentences.append(f"A bar yields at {_listed(forces)} kN.")
    if any(row.yield_strength is None for row in cut.nails):
        sentences.append(f"{'The other' if forces else 'The'} bars stay elastic, whatever their force.")
    if any(cut.bends(row) for row in cut.nails):
        sentences.append("Elastic nails resist bending, and are pinned to the facing.")
    else:
        sentences.append("Nails carry no bending or shear.")
    if cut.bond == "full":
        bond = "The nails are fully bonded and cannot pull out, which overstates the safety of a wall whose nails can."
    else:
        strengths = _listed(stratum.bond_strength or 0.0 for stratum in cut.strata)
        bond = f"A nail slips where the stress on its grout reaches the stratum's ultimate bond: {strengths} kPa."
    return [" ".join(sentences), bond]


def _listed(values: Iterable[float]) -> str:
    *others, last = (f"{float(f'{value:.3g}'):g}" for value in values)
    return f"{', '.join(others)} and {last}" if others else last
