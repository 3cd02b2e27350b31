import pytest

from colsynth.configurations.notation import read_configuration, with_couplings
from colsynth.configurations.structure import basic_configurations, couplings
from colthermo.errors import BadCase


@pytest.mark.parametrize(
    ("size", "count", "sequences"), [(2, 1, 1), (3, 3, 2), (4, 18, 5), (5, 203, 14), (6, 4373, 42)]
)
def test_counts_are_the_published_ones_and_the_catalan_numbers(size, count, sequences):
    configurations = list(basic_configurations(size))
    assert len({frozenset(c.splits) for c in configurations}) == len(configurations) == count
    assert sum(c.is_simple for c in configurations) == sequences


@pytest.mark.parametrize(("size", "count"), [(3, 8), (4, 152), (5, 6128)])
def test_couplings_at_column_ends_give_the_published_counts(size, count):
    at_ends = [
        coupled
        for plain in basic_configurations(size)
        for coupled in couplings(plain)
        if not any(map(coupled.is_side_stream, coupled.coupled))
    ]
    assert len(at_ends) == count


def test_every_configuration_reads_back_and_stacks_into_one_column_less_than_its_components():
    for configuration in basic_configurations(5):
        assert read_configuration(str(configuration).split()[::-1], 5) == configuration
        assert len(configuration.columns) == 4
        assert configuration.columns[0] == configuration.splits[:1]
        for k, split in enumerate(configuration.splits):
            assert set(configuration.makers(split.feed)) <= set(configuration.splits[:k])


@pytest.mark.parametrize(
    ("splits", "coupled", "words"),
    [
        ("AB/BC A/B", "", "splits the stream BC, which AB/BC makes"),
        ("A/B B/C", "", "splits the feed, ABC"),
        ("A/BC B/C A/B", "", "makes the stream AB"),
        ("A/BC AB/C B/C", "", "the stream ABC twice"),
        ("A/C", "", "loses B from the stream ABC"),
        ("BC/A B/C", "", "separates nothing"),
        ("ABC/BC B/C", "", "separates nothing"),
        ("A/BCD", "", '"BCD" is not a stream'),
        ("AC/B", "", '"AC" is not a stream'),
        ("A/", "", '"" is not a stream'),
        ("A/B/C", "", "not a split"),
        ("A/BC B/C", "AB", "can be coupled are BC"),
        ("A/BC B/C", "A", "the stream A does not pass"),
    ],
)
def test_a_faulty_configuration_names_the_stream(splits, coupled, words):
    with pytest.raises(BadCase, match=words):
        with_couplings([read_configuration(splits.split(), 3)], coupled.split())


def test_a_stream_made_by_two_tops_is_refused():
    with pytest.raises(BadCase, match="stream B as the top of both"):
        read_configuration(["ABC/BCD", "A/BC", "B/CD", "B/C", "C/D"], 4)


def test_labels_may_be_typed_in_small_letters():
    typed = with_couplings([read_configuration(["ab / bc", "a/b", "B/c"], 3)], ["ab"])
    assert typed == with_couplings([read_configuration(["AB/BC", "A/B", "B/C"], 3)], ["AB"])
