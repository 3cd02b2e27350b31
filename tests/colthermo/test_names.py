import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colthermo import Mixture, component
from colthermo.errors import AmbiguousComponent, BadComposition, UnknownComponent
from colthermo.names.resolve import Identity, identify
from colthermo.names.usage import ABBREVIATIONS

MEANINGS = {
    "64-17-5": [
        "ethanol",
        " ETHANOL ",
        "C2H5OH",
        "CH3CH2OH",
        "C₂H₅OH",
        "EtOH",
        "ethyl alcohol",
        "000064-17-5",
    ],
    "115-10-6": ["CH3OCH3", "DME"],
    "64-19-7": ["CH3COOH", "CH3CO2H", "acetic_acid"],
    "107-31-3": ["HCOOCH3"],
    "67-64-1": ["CH3COCH3", "(CH3)2CO"],
    "123-38-6": ["CH3CH2CHO"],
    "79-20-9": ["MethylAcetate", "CH3COOCH3"],
    "141-78-6": ["EthylAcetate", "CH3COOC2H5"],
    "554-12-1": ["C2H5COOCH3"],
    "78-93-3": ["MEK", "CH3COC2H5", "methyl ethyl ketone"],
    "67-63-0": ["IPA", "CH3CH(OH)CH3", "propan-2-ol", "i-propanol"],
    "71-36-3": ["n-butanol", "1-butanol"],
    "74-82-8": ["C1", "CH4", "ch4"],
    "115-07-1": ["C3=", "propylene", "CH2=CHCH3"],
    "106-97-8": ["nC4", "n-C4", "n–butane", "n-C4H10", "normal butane"],
    "78-78-4": ["iC5", "i-Pentane", "iso-pentane", "2-methylbutane"],
    "115-11-7": ["iC4=", "isobutylene"],
    "112-95-8": ["nC20"],
    "106-42-3": ["PX", "p-xylene", "paraxylene"],
    "105-59-9": ["MDEA"],
    "109-99-9": ["THF"],
    "71-43-2": ["C6H6"],
    "108-88-3": ["C6H5CH3"],
    "123-86-4": ["butyl acetate", "n-butyl acetate"],
    "630-08-0": ["CO"],
    "7783-06-4": ["H2S", "hydrogen sulphide"],
    "354-33-6": ["R125", "HFC-125"],
    "75-10-5": ["R-32"],
    "811-97-2": ["R134a"],
    "463-82-1": ["22-Mpropane", "neopentane (neoC5)"],
    "95-47-6": ["xylene, o-", "xylene (o)", "Xylene (95-47-6)"],
    "78-92-2": ["butanol-2", "s-BuOH"],
    "4050-45-7": ["trans-2-hexene"],
}


@pytest.mark.parametrize(("name", "cas"), [(name, cas) for cas, names in MEANINGS.items() for name in names])
def test_a_name_means_what_an_engineer_means(name, cas):
    assert identify(name, False).compound.cas == cas


def test_every_abbreviation_fits_one_compound():
    assert [name for name in ABBREVIATIONS if not isinstance(identify(name, False), Identity)] == []


@pytest.mark.parametrize(
    ("name", "offered"),
    [
        ("xylene", "p-xylene"),
        ("xylenes", "m-xylene"),
        ("cresol", "o-cresol"),
        ("dichlorobenzene", "1,3-dichlorobenzene"),
        ("butanol", "2-butanol"),
        ("2-butene", "cis-2-butene"),
        ("decalin", "cis-decalin"),
        ("hexanes", "3-methylpentane"),
        ("C4", "isobutane"),
        ("C4=", "1-butene"),
        ("C2H6O", "dimethyl ether"),
        ("C3H7OH", "isopropanol"),
        *(
            (name, "mixture")
            for name in ["LPG", "BTX", "petroleum ether", "natural gas", "C7+", "formalin", "air", "R410A"]
        ),
    ],
)
def test_several_meanings_are_listed_and_none_is_picked(name, offered):
    with pytest.raises(AmbiguousComponent, match=offered):
        component(name)


@pytest.mark.parametrize("name", ["B", "C", "N", "BNZ", "butane (iC4)", "R99", "polystream", "", "x" * 1000])
def test_labels_codes_and_trade_names_are_not_taken_for_compounds(name):
    with pytest.raises(UnknownComponent):
        component(name)


def test_a_misspelling_is_offered_the_likely_name():
    assert "toluene" in identify("tolune", False).message


def test_a_bare_carbon_number_says_which_isomer_it_took():
    hexane = component("C6")
    assert (hexane.cas, [notice.code for notice in hexane.notices]) == ("110-54-3", ["assumed-isomer"])


def test_one_compound_under_two_names_is_refused():
    with pytest.raises(BadComposition, match="same component"):
        Mixture(["butane", "nC4"])


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.text("CHONSl()=-+ 0123456789nis", max_size=14))
def test_any_formula_like_text_gives_a_compound_or_a_named_error(text):
    assert isinstance(identify(text, False), Identity | UnknownComponent | AmbiguousComponent)
