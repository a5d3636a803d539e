"""A limit state on slip circles: the search, the slices and the reinforcement's forces come before the lines."""

import math

from mse_rel.analysis.checks import Evaluation
from mse_rel.figures.slip_surfaces import slip_surfaces
from mse_rel.formula.functions import cos
from mse_rel.formula.printing import at_layer
from mse_rel.formula.quantities import quantity
from mse_rel.mse.overall import layer_limits
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Math, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.limit_state import LimitStateChapter
from mse_rel.stability import CircleWorking, outline
from mse_rel.walls.slip_circle import SlipCircle

_SLICE_COLUMNS = (
    ("x", "x", "length"),
    ("width", "b", "length"),
    ("weight", "W", "line_load"),
    ("load", "Q", "line_load"),
    ("buoyancy", "B", "line_load"),
    ("pore_pressure", "u", "stress"),
    ("base_angle", r"\alpha", "angle"),
    ("cohesion", "c", "stress"),
    ("friction_angle", r"\phi", "angle"),
    ("m_alpha", r"m_{\alpha}", "coefficient"),
    ("resisting", "S", "line_load"),
    ("driving", "D", "line_load"),
)
_GOVERNS = {"head": "connection and grip", "tensile": "strength", "grip": "grip within the mass"}


class SlipCircleChapter(LimitStateChapter):
    def _before_lines(self, evaluation: Evaluation) -> Block:
        found: SlipCircle = evaluation.factored.detail[evaluation.governing]
        case = f"{evaluation.case} case"
        return Group(
            Figure(
                slip_surfaces(found.slope, found.search, self._project.units),
                self._caption(f"the critical circle and some of the {len(found.search.factors):,} tried, {case}"),
            ),
            *(Note("warning", display.sentence(text.partition(": ")[2])) for text in evaluation.factored.warnings),
            self._geometry(found),
            self._shaking(evaluation),
            self._slices(found, case),
            self._limits(evaluation),
            self._crossings(found.search.critical, case),
        )

    def _after_lines(self, evaluation: Evaluation) -> Block | None:
        spencer = evaluation.factored.detail[evaluation.governing].search.critical.spencer
        if spencer is None:
            return None
        return Paragraph(f"Spencer's method, which balances the forces as well, gives {spencer:.2f} on this circle.")

    def _geometry(self, found: SlipCircle) -> Block:
        def point(x: float, y: float) -> str:
            return f"({self._display.number(x, 'length')}, {self._display.number(y, 'length')})"

        circle = found.search.critical.circle
        line = outline(found.slope, found.search.critical.surface)[0]
        flat = (
            ", so large that the surface is all but a plane" if circle.radius > 20 * math.dist(*line[[0, -1]]) else ""
        )
        return Paragraph(
            f"Coordinates are in {self._display.unit('length')}, from the toe. The circle has its centre at ",
            f"{point(float(circle.x), float(circle.y))} and a radius ",
            display.symbol("R_circle"),
            f" of {self._display.measure(float(circle.radius), 'length', 5)}{flat}. ",
            f"It runs from {point(*line[0])} to {point(*line[-1])}.",
        )

    def _shaking(self, evaluation: Evaluation) -> Block | None:
        sheet = evaluation.factored.sheet
        names = [name for name in ("k_av", "gamma_EQ") if name in sheet]
        return self._display.worked(sheet, names, evaluation.governing) if names else None

    def _slices(self, found: SlipCircle, case: str) -> Block:
        working, show = found.search.critical, self._display
        columns = [
            (getattr(working.slices, name), symbol, kind)
            for name, symbol, kind in _SLICE_COLUMNS
            if name not in ("load", "buoyancy", "pore_pressure") or getattr(working.slices, name).any()
        ]
        rows: list[list[Rich]] = [
            [str(place + 1), *(show.number(values[place], kind) for values, _, kind in columns)]
            for place in range(len(working.slices.x))
        ]
        sums = [Strong(show.number(values.sum(), kind)) if kind == "line_load" else "" for values, _, kind in columns]
        wet = found.slope.water is not None
        strength = r"(W + Q - B - u\,b)" if wet else "(W + Q)"
        note: list[Rich] = [
            "W is a slice's weight and Q the load on it. ",
            "B is the buoyancy of free water and u the pore pressure beyond its head. " if wet else "",
            Math(rf"S = [c\,b + {strength}\tan\phi]/m_{{\alpha}}"),
            ", with ",
            Math(r"m_{\alpha} = \cos\alpha + \sin\alpha\,\tan\phi/\mathrm{FS}"),
            " at the factor found below. ",
            Math(r"D = (W + Q)\sin\alpha"),
            ", plus the moment of any horizontal load over the radius. Then ",
            Math(r"M_{\mathrm{soil}} = R_{O}\,\Sigma S"),
            " and ",
            Math(r"M_{D} = R_{O}\,\Sigma D"),
            ". ",
        ]
        if working.moments.M_W:
            note += [Math(r"M_{B} = -R_{O}\,\Sigma B\sin\alpha"), ". "]
        if working.moments.M_E:
            note += [Math("M_{E}"), f" is {found.slope.kh:.3f} times the sum of each weight and permanent load times "]
            note += ["the depth of its centre of gravity under the circle's centre. "]
        if not working.slices.width.all():
            note += ["A slice of no width carries the downward pull of a nail."]
        return Table(
            ["Slice", *(Math(symbol) for _, symbol, _ in columns)],
            [*rows, [Strong("Sum"), *sums]],
            self._caption(f"slices of the critical circle, {case}"),
            units=["", *(show.unit(kind) for *_, kind in columns)],
            note=note,
        )

    def _limits(self, evaluation: Evaluation) -> Block | None:
        return None

    def _crossings(self, working: CircleWorking, case: str) -> Block | None:
        if not working.crossings:
            return None
        show = self._display
        rows: list[list[Rich]] = [
            [
                str(self._wall.number(cut.element)),
                *(show.number(length, "length") for length in (cut.distance, cut.point[1])),
                show.number(cut.force, "line_load"),
                _GOVERNS.get(cut.governs, cut.governs),
                show.number(cut.angle, "angle"),
                show.number(arm := working.circle.radius * cos(cut.angle), "length"),
                show.number(cut.force * arm, "moment"),
            ]
            for cut in working.crossings
        ]
        length = show.unit("length")
        return Table(
            ["Layer", Math("s"), Math("y"), Math("T"), "Limited by", Math(r"\beta"), "Arm", "Moment"],
            [*rows, [Strong("Sum"), *[""] * 6, Strong(show.number(working.moments.M_T, "moment"))]],
            self._caption(f"the reinforcement that the circle cuts, {case}"),
            units=["", length, length, show.unit("line_load"), "", "°", length, show.unit("moment")],
            note=[
                "The circle cuts a layer at s from the face, and at an angle β. The arm is ",
                Math(r"R_{O}\cos\beta"),
                ", and the moments add up to ",
                display.symbol("M_ties"),
                ".",
            ],
        )


class Compound(SlipCircleChapter):
    def _limits(self, evaluation: Evaluation) -> Block:
        sheet, show = layer_limits(self._wall, evaluation.case), self._display
        names = ["z", "L", "T_al", "R_c", "T_r", "T_rc", "F_E" if "F_E" in sheet else "F_star", "alpha"]
        names += ["sigma_vp.crest", "p_c.crest"]
        if (sheet["p_c.end"] != sheet["p_c.crest"]).any():
            names += ["p_c.end"]
        kinds = [quantity(name).kind for name in names]
        rows = [
            [str(self._wall.number(place))]
            + [show.number(at_layer(sheet[name], place), kind) for name, kind in zip(names, kinds, strict=True)]
            for place in self._wall.every_layer
        ]
        return Table(
            ["Layer", *map(display.symbol, names)],
            rows,
            self._caption(f"what each layer can carry, unfactored, {evaluation.case} case"),
            units=["", *map(show.unit, kinds)],
            note=[
                "A layer's force T is the least of its strength ",
                Math(r"T_{r} = T_{al} R_{c}"),
                ", the grip behind the circle, and its connection ",
                Math("T_{rc}"),
                " plus the grip in front of the circle; a dash means that no connection strength is given, and none "
                "limits it. The grip for each unit of length, ",
                Math(r"p_{c} = 2 F \alpha\,\sigma_{v} R_{c}"),
                ", varies linearly from under the crest to the end of the layer, and from zero at a battered face. "
                "It counts no traffic, no footing and no surcharge that is set back.",
            ],
        )
