"""The mechanics of MSE walls: one module for each limit state."""

from mse_rel.mse.bearing import BEARING
from mse_rel.mse.connection import CONNECTION
from mse_rel.mse.eccentricity import ECCENTRICITY
from mse_rel.mse.layer_sliding import LAYER_SLIDING
from mse_rel.mse.minimum_length import MINIMUM_LENGTH
from mse_rel.mse.overall import COMPOUND, GLOBAL
from mse_rel.mse.pullout import PULLOUT
from mse_rel.mse.rupture import RUPTURE
from mse_rel.mse.sliding import SLIDING
from mse_rel.mse.soil_failure import SOIL_FAILURE
from mse_rel.mse.wall import MseWall

WALL = MseWall
LIMIT_STATES = (
    RUPTURE,
    PULLOUT,
    SOIL_FAILURE,
    CONNECTION,
    SLIDING,
    LAYER_SLIDING,
    ECCENTRICITY,
    BEARING,
    MINIMUM_LENGTH,
    GLOBAL,
    COMPOUND,
)
