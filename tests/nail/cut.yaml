# A wall with every input that a nail section can have.
format: 1
units: SI
design: {code: fhwa-gec7}
soils:
  fill: {unit_weight: 18, friction_angle: {mean: 31, cov: 0.06}, cohesion: 9, bond_strength: 90}
  till: {unit_weight: 20, friction_angle: {mean: 35, cov: 0.06}, cohesion: 12, bond_strength: {mean: 150, cov: 0.2, distribution: lognormal}}
  clay: {unit_weight: 19, friction_angle: 0, cohesion: {mean: 130, cov: 0.15, distribution: lognormal}, bond_strength: 70}
  rock: {unit_weight: 23, friction_angle: 40, cohesion: 200}
products:
  light: {type: nail, bar_diameter: 25 mm, hole_diameter: 150 mm, yield_strength: 520 MPa}
  heavy: {type: nail, bar_diameter: 32 mm, hole_diameter: 150 mm, yield_strength: 690 MPa}
sections:
  - name: Cut
    type: nail
    height: 9
    length: 9
    batter: 8
    soil: [{soil: fill, depth: 0}, {soil: till, depth: 3}, {soil: clay, depth: 9.6}, {soil: rock, depth: 14}]
    backslope: {angle: 12, rise: 1.5}
    surcharge: {dead: 5, live: 10, offset: 1}
    strip_loads: [{width: 1.5, offset: 7, vertical: 60, live: 20, horizontal: 5, eccentricity: 0.1}]
    water: {behind: 1.5, front: 0.3}
    seismic: {pga: 0.15, s1: 0.08, site_class: C, f_pga: 1.2, f_v: 1.7}
    inclination: 15
    horizontal_spacing: 1.5
    excavation_width: 30
    stiff_layer_depth: 5
    layers:
      - {depth: 0.8, spacing: 1.5, count: 3, product: light, length: 11}
      - {depth: 5.3, spacing: 1.5, count: 3, product: heavy}
    facing:
      type: shotcrete
      thickness: 150 mm
      concrete_strength: 28 MPa
      yield_strength: 415 MPa
      mesh_area: 260 mm^2/m
      waler_area: 400 mm^2
      plate_width: 225 mm
      plate_thickness: 25 mm
      final: {thickness: 220 mm, concrete_strength: 30 MPa, yield_strength: 415 MPa, mesh_area: 450 mm^2/m}
      studs: {diameter: 16 mm, length: 130 mm, head_diameter: 32 mm, head_thickness: 8 mm, spacing: 150 mm, yield_strength: 415 MPa}
    allowable_displacement: [25 mm]
