"""The mechanics of soil nail walls: one module for each limit state."""

from mse_rel.nail.basal_heave import BASAL_HEAVE
from mse_rel.nail.displacement import DISPLACEMENT
from mse_rel.nail.facing_flexure import FACING_FLEXURE
from mse_rel.nail.facing_punching import FACING_PUNCHING
from mse_rel.nail.global_stability import GLOBAL
from mse_rel.nail.pullout import PULLOUT
from mse_rel.nail.sliding import SLIDING
from mse_rel.nail.stage import STAGE
from mse_rel.nail.studs import STUDS
from mse_rel.nail.tendon import TENDON
from mse_rel.nail.wall import NailWall
from mse_rel.nail.wedge import WEDGE, factor_on_plane

__all__ = ["LIMIT_STATES", "WALL", "factor_on_plane"]

WALL = NailWall
LIMIT_STATES = (
    WEDGE,
    GLOBAL,
    STAGE,
    PULLOUT,
    TENDON,
    FACING_FLEXURE,
    FACING_PUNCHING,
    STUDS,
    SLIDING,
    BASAL_HEAVE,
    DISPLACEMENT,
)
