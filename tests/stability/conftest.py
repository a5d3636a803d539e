from math import inf, radians, tan

import numpy as np
import pytest

from mse_rel.stability import Element, LineLoad, Slope, Soil, Strip, Water, Zone


def _ground(random, height, batter):
    top = height * tan(radians(batter))
    drop, rise = random.choice([0, 0, 0.4]) * height, random.choice([0, 0.3]) * height
    front = [(-4 * height, -drop), (-1.1 * height, -drop), (-0.2 * height, 0)]
    return [*front, (0, 0), (top, height), (top + 0.7 * height, height + rise), (5 * height, height + rise)]


def _loads(random, height):
    return {
        "kh": random.choice([0, 0.15]),
        "strips": [Strip(random.uniform(0.2, 0.8) * height, inf, random.uniform(0, 20))],
        "line_loads": [LineLoad(0.4 * height, 40, 5)] if random.random() < 0.3 else [],
        "water": Water([(0, -0.5), (0, 0.2 * height)]) if random.random() < 0.3 else None,
        "convention": str(random.choice(["active", "passive"])),
    }


def mse_wall(seed):
    """A random reinforced block on two strata. Its toe is station 3 and its crest station 4."""
    random = np.random.default_rng(seed)
    height, batter = random.uniform(4, 12), random.choice([0, 8])
    length, lean, count = random.uniform(0.6, 1) * height, tan(radians(batter)), int(height / 0.6)
    levels = (np.arange(count) + 0.5) * height / count
    strength = random.uniform(2, 5) * height
    layers = [Element((y * lean, y), length, 0, strength, bond=[(0, 15 * (height - y))]) for y in levels]
    zones = [
        Zone(Soil(19, 0, random.uniform(26, 32)), [(length, 0), (length + 2 * height * lean, 2 * height)]),
        Zone(Soil(19, random.uniform(0, 15), random.uniform(24, 34)), [(0, 0)]),
        Zone(Soil(18, random.uniform(10, 30), random.uniform(10, 36)), [(0, -random.uniform(0.1, 0.6) * height)]),
    ]
    ground, block = _ground(random, height, batter), [(length, 0)]
    return Slope(
        ground, Soil(20, 0, 34), zones, base=-1.5 * height, elements=layers, block=block, **_loads(random, height)
    )


def nailed_wall(seed):
    """A random nailed cut in two strata, with the same stations."""
    random = np.random.default_rng(seed)
    height, batter = random.uniform(5, 12), random.choice([0, 10])
    bond, lean = [(0, random.uniform(15, 40))], tan(radians(batter))
    nails = [
        Element((y * lean, y), random.uniform(0.6, 1) * height, 15, 130, random.uniform(40, 100), bond)
        for y in np.arange(0.7, height, 1.5)
    ]
    lower = Zone(Soil(19, random.uniform(3, 25), random.uniform(20, 36)), [(0, random.uniform(-0.3, 0.6) * height)])
    soil = Soil(18, random.uniform(2, 10), random.uniform(28, 36))
    return Slope(_ground(random, height, batter), soil, [lower], elements=nails, **_loads(random, height))


@pytest.fixture(params=[mse_wall, nailed_wall], ids=["mse", "nailed"])
def random_wall(request):
    return request.param
