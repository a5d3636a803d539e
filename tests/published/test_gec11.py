"""Berg, Christopher and Samtani (2009), FHWA-NHI-10-025, Appendix E: Examples E1, E2, E4, E5 and E7.

Values are in ft, lb and kip, from the top layer down. They are held to 0.5% or one unit in the last printed digit.
"""

import numpy as np
import pytest
from sample_walls import STEEL, STRIP, column, example, project_with, worked

FT, IN, KIP = 0.3048, 0.0254, 4.4482216
KLF, KSF = KIP / FT, KIP / FT**2
PLF, PER_PANEL = KLF / 1000, KLF / 5


def printed(found, text, unit=1.0, rel=0.005):
    found, words = np.ravel(found) / unit, text.split()
    assert len(found) == len(words)
    for value, word in zip(found, words, strict=True):
        assert value == pytest.approx(float(word), rel=rel, abs=10.0 ** -len(word.partition(".")[2]))


def e1(name, case="static", **changes):
    project = example("gec11-e1")
    return worked(project.replace({f"sections.E1.{key}": value for key, value in changes.items()}), name, case)


def e4(name, case="static"):
    return worked(example("gec11-e4"), name, case)


def values(evaluation, names):
    return np.hstack([evaluation.factored.sheet[name] for name in names.split()])


def test_e1_forces_on_the_block():
    sliding = e1("sliding")
    printed(values(sliding, "beta_eq K_ab"), "12.7 0.360")
    printed(values(sliding, "h"), "29.00", FT)
    printed(values(sliding, "F_1 F_x.soil F_z.soil F_2.live F_x.live F_z.live"), "18.92 18.46 4.16 2.61 2.55 0.57", KLF)
    printed(values(sliding, "V_1 V_2 V_u F_u R_s"), "45.00 10.12 62.36 32.15 36.0", KLF)
    printed(sliding.rows[0].cdr, "1.12")


def test_e1_eccentricity_and_bearing():
    printed(values(e1("eccentricity"), "e e_max"), "3.80 4.50", FT)
    for case, load, eccentricity, stress in (("static", "81.65", "2.77", "6.55"), ("service", "59.85", "2.38", "4.52")):
        bearing = e1("bearing", case)
        printed(values(bearing, "V_u"), load, KLF)
        printed(values(bearing, "e"), eccentricity, FT)
        printed(bearing.rows[0].factored_load, stress, KSF)
    printed(e1("bearing").rows[0].cdr, "1.60")


def test_e1_rupture():
    """Erratum: the bottom two tensions are printed as 1366 and 1091 lb/ft, against the manual's rule for a band."""
    rupture = e1("rupture")
    printed(values(rupture, "K_r"), "0.283")
    printed(values(rupture, "S_eq"), "3.51", FT)
    printed(values(rupture, "S_v"), "1.67" + " 2.00" * 8 + " 1.33 1.00", FT)
    printed(values(rupture, "T_al")[[0, -1]], "1085 2169", PLF)
    printed(column(rupture.rows, "factored_load"), "346 590 781 972 1163 1354 1545 1736 1927 1385 1097", PLF)
    printed(column(rupture.rows, "cdr"), "2.82 1.65 1.25 1.00 1.68 1.44 1.26 1.12 1.01 1.41 1.78")


def test_e1_pullout():
    pullout = e1("pullout")
    printed(values(pullout, "L_a"), "10.28 9.22 8.16 7.09 6.03 4.96 3.90 2.84 1.77 0.71 0.36", FT)
    printed(values(pullout, "L_e"), "7.72 8.78 9.84 10.91 11.97 13.04 14.10 15.16 16.23 17.29 17.64", FT)
    printed(values(pullout, "z_p"), "7.74 9.47 11.21 12.94 14.68 16.41 18.14 19.88 21.61 23.35 23.92", FT)
    printed(column(pullout.rows, "cdr")[:9], "14.0 11.4 11.4 11.8 12.2 12.8 13.4 14.1 14.7")
    printed(column(pullout.rows, "cdr")[9:], "23.9 31.1", rel=0.02)
    assert column(pullout.rows, "required_length") == pytest.approx(values(pullout, "L_a") + 3 * FT)


def test_e1_connection():
    """Erratum: the fourth is printed as 1.05, without the cap at the geogrid's strength that the last two have."""
    printed(column(e1("connection").rows, "cdr"), "1.39 1.12 1.08 1.01 1.03 1.02 1.01 1.00 1.00 1.41 1.78")


def test_e1_fails_the_check_on_its_lowest_geogrid_that_the_manual_calls_for_and_omits():
    lowest = e1("layer_sliding").rows[-1]
    printed(lowest.cdr, "0.88")
    assert (lowest.layer, lowest.passed) == (1, False)


@pytest.mark.parametrize(
    ("changes", "factors", "resistances", "ratio"),
    [
        ({}, "22.4 1.00", "17.44 11.34", "1.73"),
        ({"water": {"behind": -10}}, "22.4 0.77", "13.43 8.73", "1.33"),
        ({"toe_slope": {"angle": "3H:1V", "bench": 4, "bearing_factor": 18}}, "18.0 1.00", "14.02 9.11", "1.39"),
    ],
)
def test_e2_bearing_resistance(changes, factors, resistances, ratio):
    bearing = e1("bearing", factored_bearing_resistance=None, **changes)
    printed(values(bearing, "B_e"), "12.46", FT)
    printed(values(bearing, "N_gamma C_w"), factors)
    printed(values(bearing, "q_n q_R"), resistances, KSF)
    printed(bearing.rows[0].cdr, ratio)


def test_e4_external():
    sliding, eccentricity, bearing, service = e4("sliding"), e4("eccentricity"), e4("bearing"), e4("bearing", "service")
    printed(values(sliding, "K_ab CDR"), "0.333 1.37")
    printed(values(sliding, "V_1 V_s.live F_1 F_2.live F_u R_s"), "57.69 4.50 13.68 2.13 24.26 33.31", KLF)
    printed([*values(eccentricity, "M_O"), *values(service, "M_O")], "223.30 144.30", KIP)
    printed(values(eccentricity, "e e_max"), "3.87 4.50", FT)
    printed([*values(bearing, "V_u"), *values(service, "V_u")], "85.76 62.19", KLF)
    printed([*values(bearing, "e B_e"), *values(service, "e B_e")], "2.60 12.79 2.32 13.36", FT)
    printed([bearing.rows[0].factored_load, service.rows[0].factored_load], "6.70 4.66", KSF)
    printed([bearing.rows[0].cdr, service.rows[0].cdr], "1.57 1.61")


WIRES = np.array([4, 3, 4, 4, 4, 4, 4, 4, 4, 4])


def test_e4_rupture():
    """Erratum: the table has 3.38 and 4.84 kip a wire; the text's 3.36 and 4.82 are right."""
    rupture = e4("rupture")
    printed(values(rupture, "t_z")[0], "16")
    printed(values(rupture, "d_l")[[0, -1]] - values(rupture, "E_R")[0], "0.318 0.381", IN)
    printed((values(rupture, "T_r") / WIRES)[[0, -1]], "3.365 4.828", PER_PANEL)
    printed(values(rupture, "S_v"), "3.12" + " 2.50" * 8 + " 2.52", FT)
    printed(values(rupture, "sigma_H"), "0.40 0.67 0.86 1.02 1.14 1.22 1.26 1.28 1.37 1.51", KSF)
    tensions = "6.25 8.36 10.80 12.77 14.26 15.23 15.71 16.03 17.10 19.05"
    printed(column(rupture.rows, "factored_load"), tensions, PER_PANEL)
    printed(column(rupture.rows, "required_elements") * WIRES, "1.9 2.5 3.2 3.8 2.9 3.1 3.2 3.3 3.5 3.9")
    printed(column(rupture.rows, "cdr"), "2.16 1.21 1.25 1.05 1.36 1.27 1.23 1.21 1.13 1.01")


def test_e4_pullout():
    pullout = e4("pullout")
    printed(values(pullout, "F_star"), "1.188 1.110 1.033 0.955 0.438 0.399 0.360 0.214 0.208 0.208")
    printed(values(pullout, "L_e"), "10.31 10.31 10.31 10.31 10.31 11.24 12.74 14.24 15.74 17.24", FT)
    per_width = values(pullout, "P_r") * 5 / ((WIRES - 1) * 0.5)
    printed(per_width, "5.16 11.25 16.47 20.75 12.06 14.50 17.41 13.27 16.12 19.66", KLF)
    printed(column(pullout.rows, "cdr"), "1.24 1.35 2.28 2.44 1.27 1.43 1.66 1.24 1.41 1.55")


def test_e5_strip_after_a_hundred_years():
    strip = STRIP | {"width": "1.969 in", "thickness": "0.157 in", "zinc": "3.4 mil", "yield_strength": "65 ksi"}
    rupture = worked(project_with(STEEL | {"products.grid": strip, "design.life": 100}), "rupture")
    printed(values(rupture, "E_R"), "0.079", IN)
    printed(rupture.rows[0].resistance * 1.5 / 4, "10.0", KIP)


def test_e7_external():
    """Errata: Table E7-2 lists γEQ = 1 but 0.5 is used, and for 0.5 the limit on e is 6.60 ft, not 7.20."""
    sliding, bearing = e4("sliding", "seismic"), e4("bearing", "seismic")
    printed(values(sliding, "k_max k_av K_AE CDR"), "0.206 0.211 0.4785 1.58")
    printed(values(sliding, "alpha_H") * 1.2, "1.0245")
    printed(values(sliding, "P_AE F_x.soil F_z.soil W P_IR"), "19.65 17.02 9.84 57.68 6.09", KLF)
    printed(values(sliding, "F_u V_u R_s"), "24.64 67.52 38.98", KLF)
    eccentricity = e4("eccentricity", "seismic")
    printed([*values(eccentricity, "M_R M_O"), *values(bearing, "M_R M_O")], "696.33 343.17 898.03 343.17", KIP)
    printed([*values(eccentricity, "e e_max"), *values(bearing, "e B_e")], "3.76 6.60 2.83 12.34", FT)
    printed(values(bearing, "sigma_b q_R"), "7.29 16.15", KSF)
    all_traffic = example("gec11-e4").replace({"design.factors.traffic_seismic": 1})
    printed(worked(all_traffic, "sliding", "seismic").rows[0].cdr, "1.49")


def test_e7_rupture():
    rupture = e4("rupture", "seismic")
    printed(values(rupture, "W_a"), "18.49", KLF)
    printed(values(rupture, "T_md"), "1.95", PER_PANEL)
    printed(values(rupture, "T_total"), "8.20 10.31 12.75 14.72 16.21 17.18 17.66 17.98 19.05 21.00", PER_PANEL)
    printed(values(rupture, "T_r"), "17.58 13.18 17.58 17.58" + " 25.23" * 6, PER_PANEL)
    printed(column(rupture.rows, "cdr"), "2.14 1.28 1.38 1.19 1.56 1.47 1.43 1.40 1.32 1.20")


def test_e7_pullout():
    """Erratum: Table E7-7 takes each mat to be as wide as the 5 ft panel, which overstates the resistance."""
    pullout = e4("pullout", "seismic")
    printed(values(pullout, "P_r"), "8.25 12.01 26.32 33.19 19.31 23.22 27.88 21.28 25.75 31.42", PER_PANEL)
    printed(column(pullout.rows, "cdr"), "1.01 1.17 2.06 2.26 1.19 1.35 1.58 1.18 1.35 1.50")
    as_printed = values(pullout, "CDR") * 5 / ((WIRES - 1) * 0.5)
    printed(as_printed, "3.36 5.82 6.89 7.52 3.97 4.50 5.26 3.94 4.51 4.99")
