"""Other depths for the layers of a block wall, each on a joint between courses."""

import math
from collections.abc import Iterator
from typing import Any

from mse_rel.analysis.mechanics import with_values
from mse_rel.project import LayerRun, limits
from mse_rel.walls.limit_state import ROUNDING

# The warnings about spacing all cite this clause.
_GUIDANCE = "§4.4.7.d"
_WIDEST_TRIED = 1.0
_LOWER_ZONES = (0.25, 0.5, 0.75)


def why_depths_stay(wall: Any) -> str | None:
    section = wall.section
    if section.type != "mse" or section.facing is None or section.facing.block_height is None:
        return "it has no facing.block_height to count courses by"
    if any(layer.connection_strength is not None for layer in wall.layers):
        return "its layers have connection strengths of their own, which hold only at their present depths"
    if len({layer.coverage for layer in wall.layers}) > 1:
        return "its layers differ in coverage"
    if any(path.startswith(f"sections.{section.name}.layers.") for path in wall.project.uncertain):
        return "its layers have uncertain inputs"
    return None


def respaced(wall: Any) -> list[Any]:
    """The wall at each spacing within the guidance, the fewest layers first."""
    height, course, first = wall.section.height, wall.section.facing.block_height, wall.layers[0]
    walls = []
    for joints in sorted(set(_joints(height, course)), key=lambda joints: (len(joints), joints)):
        runs = tuple(
            LayerRun.model_construct(
                elevation=joint * course, product=first.product, coverage=first.coverage, strips=first.strips
            )
            for joint in reversed(joints)
        )
        trial = with_values(wall, {f"sections.{wall.section.name}.layers": runs})
        if len(runs) <= limits.LAYERS and not any(_GUIDANCE in warning for warning in trial.warnings()):
            walls.append(trial)
    return walls


def _joints(height: float, course: float) -> Iterator[tuple[int, ...]]:
    """Counted from the base: one spacing throughout, or one course closer in the lower part of the wall."""
    highest = math.floor(height / course - 0.5 + ROUNDING)
    for upper in range(1, math.floor(_WIDEST_TRIED / course) + 1):
        for share in (0.0, *_LOWER_ZONES) if upper > 1 else (0.0,):
            for bottom in range(1, min(upper, highest) + 1):
                joints = [bottom]
                while (joint := joints[-1] + upper - (joints[-1] < share * highest)) <= highest:
                    joints.append(joint)
                yield tuple(joints)
                yield tuple(dict.fromkeys([*joints, highest]))
