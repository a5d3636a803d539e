"""The load factors, resistance factors and factors of safety that a project may override."""

from typing import Any, get_args

from mse_rel.project.names import Code
from mse_rel.project.numbers import Number
from mse_rel.project.reading import Address, Form, Reading, Refused, keys_of
from mse_rel.project.tree import Node
from mse_rel.project.words import known_keys

_LOADS = (
    *("earth_vertical", "earth_vertical_min", "earth_horizontal", "earth_horizontal_min", "dead_surcharge"),
    *("dead_surcharge_min", "component", "traffic", "traffic_internal", "soil_failure_load", "nail_load"),
    "nail_load_seismic",
)
_RESISTANCES = (
    *("rupture", "pullout", "connection", "sliding", "bearing", "tendon", "facing_flexure", "facing_punching"),
    *("studs", "basal_heave"),
)
RESISTANCE_FACTORS = (*_RESISTANCES, *(f"{name}_seismic" for name in _RESISTANCES), "soil_failure")
FACTOR_GROUPS = (
    (_LOADS, Number("ratio", 0.01, 2.5), "Load factors."),
    (("traffic_seismic",), Number("ratio", 0, 1), "Load factor on traffic in an earthquake."),
    (
        RESISTANCE_FACTORS,
        Number("ratio", 0.01, 5),
        "Resistance factors, to 1.5; under `asd`, factors of safety, from 1.",
    ),
    (("eccentricity_limit",), Number("ratio", 0.01, 0.5), "Greatest eccentricity, as a fraction of the length."),
    (("strain_limit",), Number("ratio", 0.001, 0.2), "Strain at the soil failure limit, as a fraction or with `%`."),
    (("global", "global_seismic", "stage"), Number("ratio", 1, 5), "Factors of safety."),
)
_FORMS = {name: form for names, form, _ in FACTOR_GROUPS for name in names}


class Factors(Form):
    """Factors by name and, under a code's name, factors for that code alone."""

    def __init__(self, codes: tuple[str, ...] = get_args(Code)) -> None:
        self.forms: dict[str, Form] = {**_FORMS, **{code: Factors(()) for code in codes}}

    def read(self, node: Node, address: Address, reading: Reading) -> dict[str, Any]:
        factors = {}
        for name, value in known_keys(keys_of(node, "pullout"), self.forms, address, reading)[0].items():
            try:
                factors[name] = reading.read(self.forms[name], value, (*address, name))
            except Refused:
                continue
        return factors

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        properties = {name: form.schema(definitions) for name, form in self.forms.items()}
        return {"type": "object", "properties": properties, "additionalProperties": False}

    def describe(self) -> str:
        return "[factors](#factors)"
