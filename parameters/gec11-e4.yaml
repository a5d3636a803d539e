# Example E4 of FHWA GEC-11 (Berg, Christopher and Samtani 2009), a panel wall with steel bar mats,
# in the earthquake of Example E7.
format: 1
units: US
project:
  title: GEC-11 Examples E4 and E7, bar mat wall
design:
  code: fhwa-gec11
  life: 75

soils:
  reinforced: {unit_weight: 125, friction_angle: 34}
  retained: {unit_weight: 125, friction_angle: 30}
  foundation: {unit_weight: 125, friction_angle: 30}

products:
  4W11 x 6:
    {type: bar-mat, wires: 4, wire_diameter: 0.374 in, wire_spacing: 6 in, transverse_diameter: 0.374 in,
     transverse_spacing: 6 in, yield_strength: 65 ksi, zinc: 3.386 mil}
  3W11 x 6:
    {type: bar-mat, wires: 3, wire_diameter: 0.374 in, wire_spacing: 6 in, transverse_diameter: 0.374 in,
     transverse_spacing: 6 in, yield_strength: 65 ksi, zinc: 3.386 mil}
  4W15 x 12:
    {type: bar-mat, wires: 4, wire_diameter: 0.437 in, wire_spacing: 6 in, transverse_diameter: 0.374 in,
     transverse_spacing: 12 in, yield_strength: 65 ksi, zinc: 3.386 mil}
  4W15 x 18:
    {type: bar-mat, wires: 4, wire_diameter: 0.437 in, wire_spacing: 6 in, transverse_diameter: 0.374 in,
     transverse_spacing: 18 in, yield_strength: 65 ksi, zinc: 3.386 mil}

sections:
  - name: E4
    type: mse
    height: 25.64  # 23.64 ft exposed and 2 ft embedded
    embedment: 2
    length: 18
    surcharge: {live: 250}
    seismic: {pga: 0.206, s1: 0.177, site_class: B, f_pga: 1.0, f_v: 1.0}
    load_method: simplified
    reinforced_soil: reinforced
    retained_soil: retained
    foundation_soil: foundation
    factored_bearing_resistance: 10500
    service_bearing_resistance: 7500
    facing: {type: panel, panel_width: 5}
    by_others: [connection]  # no connection strength is printed: the supplier of the system must show it
    layers:
      - {depth: 1.87, product: 4W11 x 6}
      - {depth: 4.37, product: 3W11 x 6}
      - {depth: 6.87, spacing: 2.5, count: 2, product: 4W11 x 6}
      - {depth: 11.87, spacing: 2.5, count: 3, product: 4W15 x 12}
      - {depth: 19.37, spacing: 2.5, count: 3, product: 4W15 x 18}
