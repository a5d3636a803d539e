"""The fixed words of the project file."""

from typing import Literal

Code = Literal["aashto-2020", "aashto-2014", "fhwa-gec11", "chbdc-2014", "asd", "fhwa-gec7"]
Method = Literal["closed-form", "taylor", "form", "monte-carlo"]
Understanding = Literal["none", "high", "typical", "low"]

NAIL_CODES = ("fhwa-gec7", "asd")
MSE_LIMIT_STATES = (
    *("rupture", "pullout", "soil_failure", "connection", "sliding", "layer_sliding", "eccentricity", "bearing"),
    *("minimum_length", "global", "compound"),
)
NAIL_LIMIT_STATES = (
    *("wedge", "global", "stage", "pullout", "tendon", "facing_flexure", "facing_punching", "studs", "sliding"),
    *("basal_heave", "displacement"),
)
LIMIT_STATES = tuple(dict.fromkeys(MSE_LIMIT_STATES + NAIL_LIMIT_STATES))
