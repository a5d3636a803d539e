# The 25 ft soil nail wall of FHWA-NHI-14-007 (GEC-7), Appendix C, pp. 301-317.
# The manual's ground profile is only drawn, so the ground behind the wall is level here. Its component checks are
# reproduced; its factors of safety for overall stability (1.51 finished, 1.24 at the last lift) are not.
format: 1
units: US
project:
  title: GEC-7 Appendix C soil nail wall
design:
  code: fhwa-gec7

soils:
  silty sand:
    unit_weight: 125
    friction_angle: 32
    cohesion: 100
    bond_strength: 14.5 psi  # ultimate
    ground: sandy

products:
  No. 7 bar:
    type: nail
    bar_area: 0.60 in^2
    yield_strength: 75 ksi
    hole_diameter: 6 in

sections:
  - name: Appendix C
    type: nail
    height: 25
    length: 18
    soil: silty sand
    surcharge: {live: 150}  # the manual's stops 25 ft behind the face
    inclination: 15
    horizontal_spacing: 5
    layers:
      - {depth: 3, spacing: 5, count: 5, product: No. 7 bar}
    # The manual does not say how its program applies nail forces. `active`, the default, gives lower factors.
    nail_force: passive
    maximum_nail_force: 24.7 kip  # Table C.5; remove it to have the force computed
    allowable_displacement: [1 in]  # assumed
    facing:
      type: shotcrete
      thickness: 4 in
      concrete_strength: 4000 psi
      yield_strength: 60 ksi
      mesh_area: 0.058 in^2/ft  # 6x6-W2.9xW2.9
      waler_area: 0.62 in^2  # two No. 5 bars each way
      plate_width: 9 in
      plate_thickness: 1 in
      final:
        thickness: 8 in
        concrete_strength: 4000 psi
        yield_strength: 60 ksi
        mesh_area: 0.20 in^2/ft  # No. 4 bars at 12 in
      studs:
        count: 4
        grade: A307
        yield_strength: 60 ksi
        diameter: 0.5 in
        length: 4.125 in
        head_diameter: 1 in
        head_thickness: 0.31 in
        spacing: 6 in
