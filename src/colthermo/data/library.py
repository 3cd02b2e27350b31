"""A known compound's data, by `thermo`'s default correlation for each property."""

import warnings

from colthermo import curves
from colthermo.cache import remembered
from colthermo.data.properties import Properties, tabulate_correlations

_ESTIMATES = {"AMBROSE_WALTON", "LEE_KESLER_PSAT", "EDALAT", "BOILING_CRITICAL", "EOS", "SANJARI"}


@remembered
def library_properties(cas: str) -> Properties:
    from thermo import ChemicalConstantsPackage

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # overflows in properties that are not used here
        constants, package = ChemicalConstantsPackage.from_IDs([cas])
        psat = package.VaporPressures[0]
        correlations = {
            curves.LN_VAPOUR_PRESSURE: psat,
            curves.GAS_ENTHALPY: package.HeatCapacityGases[0],
            curves.LN_LATENT_HEAT: package.EnthalpyVaporizations[0],
            curves.LIQUID_VOLUME: package.VolumeLiquids[0],
            curves.LN_VISCOSITY: package.ViscosityLiquids[0],
            curves.SURFACE_TENSION: package.SurfaceTensions[0],
        }
        functions = {index: correlation.T_dependent_property for index, correlation in correlations.items()}
        tabulated = tabulate_correlations(constants.Tcs[0], functions) if constants.Tcs[0] else {}
    return Properties(
        molar_mass=constants.MWs[0] / 1000,
        boiling_point=constants.Tbs[0],
        critical_temperature=constants.Tcs[0],
        critical_pressure=constants.Pcs[0],
        acentric_factor=constants.omegas[0],
        melting_point=constants.Tms[0],
        heat_of_fusion=constants.Hfus_Tms[0],
        is_hydrocarbon=set(constants.atomss[0]) == {"C", "H"},
        is_estimated=psat.method in _ESTIMATES,
        vapour_pressure_range=psat.T_limits.get(psat.method, Properties.vapour_pressure_range),
        unifac_groups=dict(constants.UNIFAC_Dortmund_groups[0] or {}),
        curves=tabulated,
    )
