"""A section's finite-element model at the means: what it assumes, how it fails, and how far it can be trusted."""

from functools import cached_property

from mse_rel.analysis.experiments import limits_of
from mse_rel.analysis.finite_element import AtMeans, Made, assumed_inputs, is_modelled
from mse_rel.figures.finite_element import excavation_results, mesh_and_mechanisms
from mse_rel.report import display
from mse_rel.report.blocks import Block, Bullets, Figure, Group, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter

_BONDS = {"full": "Nails fully bonded", "limited": "Nails that slip and yield"}
_SURFACES = {"wedge": "Limit equilibrium, critical plane", "global": "Limit equilibrium, critical circle"}
_INWARD = (
    "A negative displacement is inward: with one modulus for loading and unloading, the floor of the cut heaves "
    "too much and tilts the face back. "
)


class FiniteElement(Chapter):
    @cached_property
    def _means(self) -> AtMeans:
        if not is_modelled(self._wall.section):
            raise ValueError(f"Section {self._section.name!r} does not ask for 'runs: finite-element'.")
        return self._section.at_means

    def outcome(self) -> Block:
        staged, limited = self._means.staged, self._means.limited
        notes = [self._outcome(made) for made in (staged, limited if staged.cut.bond == "full" else None) if made]
        return Group(*notes, Paragraph("The verdict of this package rests on the code checks, not on these runs."))

    def assumptions(self) -> Block:
        return Bullets([*self._means.staged.run.assumptions, *assumed_inputs(self._project, self._section.name)])

    def mechanism(self) -> Block:
        staged = self._means.staged
        failures = {
            _BONDS[made.cut.bond]: made for made in (staged, self._means.limited) if made and made.run.mechanism
        }
        shading = (
            ", and the shear strain in the last step towards failure, darker where it is greater" if failures else ""
        )
        return Figure(mesh_and_mechanisms(staged, failures, self._project.units), self._caption(f"the mesh{shading}"))

    def excavation(self) -> Block:
        staged, show = self._means.staged, self._display
        if not staged.run.stages:
            return Paragraph("The first lift did not stand, so there are no stages to show.")
        rows = [
            [
                str(number),
                show.number(stage.depth, "length"),
                display.fixed(stage.factor_of_safety),
                show.number(stage.displacement, "size"),
                display.fixed(100 * stage.displacement / stage.depth),
            ]
            for number, stage in enumerate(staged.run.stages, 1)
        ]
        forces = ", ".join(show.measure(float(nail.force.max()), "force", 3) for nail in staged.run.nails)
        return Group(
            Figure(
                excavation_results(staged, self._project.units),
                self._caption(
                    "the face and the nails after the last lift that stood, and each stage of the excavation"
                ),
            ),
            Table(
                ["Stage", "Depth dug", "Factor of safety", "Displacement", "Displacement over depth"],
                rows,
                self._caption("the end of each stage, with its nails and facing in place"),
                units=["", show.unit("length"), "", show.unit("size"), "%"],
                note=[
                    _INWARD if any(stage.displacement < 0 for stage in staged.run.stages) else "",
                    f"The greatest tension in one nail of each row, from the top down, is {forces}.",
                ],
            ),
        )

    def refinement(self) -> Block:
        meshes, staged, show = self._means.meshes, self._means.staged, self._display
        rows = [
            [show.number(made.cut.element_size, "length"), f"{len(made.run.elements):,}", *self._results(made)]
            for made in meshes
        ]
        used, finest = staged.run, meshes[-1].run
        if finest is used:
            finding = "A finer mesh is larger than the solver takes, so the error that is left is not known."
        elif not (used.factor_of_safety and finest.factor_of_safety and used.displacement and finest.displacement):
            finding = "A run did not give a result, so the error of the mesh is not known."
        else:
            finding = (
                "The finest mesh changes the factor of safety by "
                f"{finest.factor_of_safety / used.factor_of_safety - 1:+.1%} "
                f"and the displacement by {finest.displacement / used.displacement - 1:+.0%}, and a still finer one "
                "may change them further. The runs of the experiment are not corrected for this."
            )
        return Group(
            Table(
                ["Element size", "Elements", "Factor of safety", "Displacement", "Outcome"],
                rows,
                self._caption("the run at the means on other meshes. The experiment uses the one that is marked"),
                units=[show.unit("length"), "", "", show.unit("size"), ""],
                highlight=[place for place, made in enumerate(meshes) if made is staged],
            ),
            Note("warning", Strong("A coarse mesh errs on the unsafe side. "), finding),
        )

    def comparison(self) -> Block:
        staged, limited = self._means.staged, self._means.limited
        runs = {made.cut.bond: made for made in (limited, staged) if made}
        rows: list[list[Rich]] = [
            [f"Finite elements: {_BONDS[bond].lower()}", *self._results(made)] for bond, made in runs.items()
        ]
        for name, title in _SURFACES.items():
            if static := self._section.checked[name].static:
                rows.append([title, display.fixed(static.rows[0].factor_of_safety), display.NONE, ""])
        allowable = self._wall.section.nail_force == "active"
        return Table(
            ["Method", "Factor of safety", "Displacement", "Outcome"],
            rows,
            self._caption("finite elements beside limit equilibrium"),
            units=["", "", self._display.unit("size"), ""],
            note=[
                "Limit equilibrium lets the nails pull out, so only a run whose nails slip can be compared with it. ",
                "" if limited else "That run needs each soil's bond_strength. ",
                "It takes allowable nail forces here, and the finite elements ultimate ones." if allowable else "",
            ],
        )

    def _caption(self, what: str) -> str:
        return f"{self._section.name}: {what}."

    def _results(self, made: Made) -> list[Rich]:
        run = made.run
        return [display.fixed(run.factor_of_safety), self._display.number(run.displacement, "size"), run.outcome]

    def _outcome(self, made: Made) -> Block:
        run, lead = made.run, Strong(f"{_BONDS[made.cut.bond]}. ")
        if run.factor_of_safety is None or run.displacement is None:
            return Note("warning", lead, f"The run ended with no factor of safety: {run.outcome}.")
        (least,) = limits_of(self._wall, "factor_of_safety")
        short = run.factor_of_safety < least
        return Note(
            "warning" if short else "info",
            lead,
            f"The factor of safety is {display.against(run.factor_of_safety, least)}",
            f", under the minimum of {least:g}," if short else ",",
            f" and the top of the face moves {self._display.measure(run.displacement, 'size', 3)}.",
        )
