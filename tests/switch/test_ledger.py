"""The summary's sums."""

from lpwarm.switch.ledger import Entry, Ledger
from lpwarm.switch.sampling import Sample, Sampler


def summary(*entries):
    ledger = Ledger()
    for entry in entries:
        ledger.add(entry)
    return str(ledger).splitlines()


def test_it_gives_the_time_served_and_the_time_passed_through():
    lines = summary(Entry(1.5, "basis"), Entry(0.25, None, "it is tiny"), Entry(1, "cold"))
    assert lines[0] == "lpwarm served 2 LPs in 2.5 s" and "passed through 1 in 0.25 s" in lines


def test_a_sample_counts_by_its_weight_and_the_imports_count_against_us():
    first = Entry(1, "cold", import_seconds=2, sample=Sample(1, 1, False))
    later = [Entry(1, "basis"), Entry(1, "basis"), Entry(1, "basis", sample=Sample(5, 3, False))]
    assert summary(first, *later)[-2:] == [
        "compared on 2 LPs, plain HiGHS takes 4.00 times as long",
        "so lpwarm has saved about 10 s in all",
    ]


def test_a_loss_and_a_capped_run_are_named():
    assert "has lost about 1 s" in summary(Entry(2, "cold", sample=Sample(1, 1, False)))[-1]
    assert "at least 22.00 times" in summary(Entry(1, "cold", sample=Sample(22, 1, True)))[-2]


def test_the_weights_of_a_sample_add_up_to_the_calls():
    sampler = Sampler()
    weights = [sampler.pick() for _ in range(1000)]
    assert all(weights[:3]) and 1000 <= sum(weights) < 1020 and weights.count(0) > 900
