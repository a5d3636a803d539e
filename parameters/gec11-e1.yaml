# Example E1 of FHWA GEC-11 (Berg, Christopher and Samtani 2009): a block wall with geogrids under a broken backslope.
format: 1
units: US
project:
  title: GEC-11 Example E1, geogrid block wall
design:
  code: fhwa-gec11

soils:
  reinforced: {unit_weight: 125, friction_angle: 34}
  retained: {unit_weight: 125, friction_angle: 30}
  foundation: {unit_weight: 125, friction_angle: 30}

products:
  GG-I:
    type: geogrid
    ultimate_strength: 3000
    reduction_factor: {installation: 1.3, creep: 1.85, durability: 1.15}
    pullout_factor: 0.45
  GG-II:
    type: geogrid
    ultimate_strength: 6000
    reduction_factor: {installation: 1.3, creep: 1.85, durability: 1.15}
    pullout_factor: 0.45

sections:
  - name: E1
    type: mse
    height: 20  # 18 ft exposed and 2 ft embedded
    embedment: 2
    length: 18
    batter: 3
    backslope: {angle: "2H:1V", rise: 9}
    surcharge: {live: 250, offset: 18}  # traffic stands behind the crest
    load_method: simplified
    reinforced_soil: reinforced
    retained_soil: retained
    foundation_soil: foundation
    factored_bearing_resistance: 10500
    service_bearing_resistance: 7500
    facing: {type: block, thickness: 12 in, block_height: 8 in}
    layers:
      - {depth: 0.67, product: GG-I, connection_strength: 533}
      - {depth: 2.67, product: GG-I, connection_strength: 733}
      - {depth: 4.67, product: GG-I, connection_strength: 933}
      - {depth: 6.67, product: GG-I, connection_strength: 1133}
      - {depth: 8.67, product: GG-II, connection_strength: 1333}
      - {depth: 10.67, product: GG-II, connection_strength: 1533}
      - {depth: 12.67, product: GG-II, connection_strength: 1733}
      - {depth: 14.67, product: GG-II, connection_strength: 1933}
      - {depth: 16.67, product: GG-II, connection_strength: 2150}
      - {depth: 18.67, product: GG-II, connection_strength: 2450}
      - {depth: 19.33, product: GG-II, connection_strength: 2550}
