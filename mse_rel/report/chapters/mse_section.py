"""An MSE section: its drawing, its schedule, and its loads by the two methods."""

from mse_rel.analysis.mechanics import with_values
from mse_rel.figures.layers import profiles
from mse_rel.figures.mse_section import mse_section
from mse_rel.figures.style import label, scale
from mse_rel.mse.reinforcement_load import maximum_tension
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Rich, Table
from mse_rel.report.chapters.section import SectionChapter
from mse_rel.report.outline import worked_in_full


class MseSection(SectionChapter):
    def drawing(self) -> Block:
        caption = (
            f"{self._section.name}, to scale. Layers are numbered from the bottom; the dashed line bounds the active "
            "zone."
        )
        return Figure(mse_section(self._wall), caption)

    def schedule(self) -> Block:
        wall, show = self._wall, self._display
        elements = any(layer.strips for layer in wall.layers)
        rows: list[list[Rich]] = [
            [
                str(wall.number(place)),
                show.number(layer.depth, "length"),
                show.number(wall.section.height - layer.depth, "length"),
                layer.product,
                show.number(layer.length, "length"),
                *([str(layer.strips or display.NONE)] if elements else []),
                show.number(wall.coverage[place], "coefficient"),
                show.number(wall.tributary[place], "length"),
            ]
            for place, layer in enumerate(wall.layers)
        ]
        length, panel = show.unit("length"), ["Per panel"] if elements else []
        return Table(
            ["Layer", "Depth", "Elevation", "Product", "Length", *panel, "Coverage", "Tributary height"],
            rows,
            f"{self._section.name}: schedule of reinforcement.",
            units=["", length, length, "", length, *[""] * len(panel), "", length],
            note=f"Panels are {show.measure(wall.panel_width, 'length')} wide." if wall.panel_width else "",
        )

    def load_methods(self) -> Block:
        """For a wall designed by the Stiffness Method, what the Simplified Method would have given."""
        wall, system = self._wall, self._project.units
        if wall.section.load_method != "stiffness" or wall.section.name not in worked_in_full(self._analysis):
            return Group()
        loads = {}
        for method in ("stiffness", "simplified"):
            variant = with_values(wall, {f"sections.{wall.section.name}.load_method": method})
            sheet = variant.sheet()  # type: ignore[attr-defined]
            maximum_tension(sheet, variant, wall.code.unfactored())  # type: ignore[arg-type]
            loads[f"{method.capitalize()} Method"] = sheet["T_max"] / scale("line_load", system)
        figure = profiles(
            {label("Unfactored tension", "line_load", system): loads}, wall.depth, wall.section.height, system
        )
        return Figure(
            figure,
            f"{self._section.name}: the Stiffness Method's loads, which the checks use, beside the Simplified "
            "Method's.",
        )
