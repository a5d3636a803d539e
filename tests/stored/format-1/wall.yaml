# Stored with format 1. Never edit this folder: every later release must open it as it is.
format: 1
units: SI
project: {title: Stored walls, revision: A, date: 2026-12-21}
design: {code: aashto-2020, life: 75, factors: {traffic_internal: 1.75}}
reliability:
  methods: [closed-form, form]
  targets: {sliding: 3}
  bias: {rupture: {mean: 1.1, cov: 0.1}}
  correlations: [{between: [soils.site.cohesion, soils.site.friction_angle], rho: -0.25}]
soils:
  fill: {unit_weight: 125 pcf, friction_angle: {likely: 34, min: 30, max: 40}}
  site:
    unit_weight: 19
    friction_angle: {mean: 32, cov: 0.06, distribution: lognormal}
    cohesion: {mean: 10, sd: 1.5}
    bond_strength: 120
products:
  Grid: {type: geogrid, ultimate_strength: 60, reduction_factor: {installation: 1.1, creep: 1.6, durability: 1.1}, stiffness: 400}
  Bar: {type: nail, bar_diameter: 25 mm, hole_diameter: 150 mm, yield_strength: 500 MPa}
sections:
  - name: Fill
    type: mse
    station: 0+010
    height: 1.6
    length: 2.6
    embedment: 0.6
    load_method: stiffness
    reinforced_soil: fill
    retained_soil: site
    foundation_soil: site
    backslope: {angle: "3H:1V", rise: 0.5}
    surcharge: {live: 12}
    seismic: {kh: 0.1}
    by_others: [compound]
    layers: layers.csv
  - name: Cut
    type: nail
    code: fhwa-gec7
    height: 3
    length: 3
    soil: [{soil: site, depth: 0}]
    inclination: 15
    horizontal_spacing: 1.5
    allowable_displacement: [20 mm]
    by_others: [stage]
    layers: [{depth: 0.75, spacing: 1.5, count: 2, product: Bar}]
    experiments: {factors: [soils.site.cohesion, soils.site.friction_angle], runs: runs.csv}
