"""The count of cores, on a pretended machine of 16 whose control groups are temporary files."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from lpwarm.engine import cores
from lpwarm.engine.cores import default_threads, usable_cores


class Machine:
    def __init__(self, folder):
        self.folder, self.affinity = folder, set(range(16))

    def write(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(f"{text}\n")

    def join(self, groups, *mounts):
        """Each mount is its kind, the group at its top, and its folder."""
        lines = ["21 1 8:1 / / rw - ext4 /dev/sda1 rw"]
        for kind, root, name in mounts:
            top = str(self.folder / name).replace("\\", r"\134").replace(" ", r"\040")
            lines.append(f"30 21 0:26 {root} {top} rw shared:4 - {kind} cgroup rw")
        self.write({"cgroup": groups, "mountinfo": "\n".join(lines)})


@pytest.fixture
def machine(tmp_path, monkeypatch):
    machine = Machine(tmp_path)
    monkeypatch.setattr(cores, "_PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: machine.affinity, raising=False)
    return machine


@pytest.mark.parametrize(
    ("quota", "expected"),
    [
        ("400000 100000", 4),
        ("150000 50000", 3),
        ("250000 100000", 2),
        ("10000 100000", 1),
        ("6400000 100000", 16),
        *((none, 16) for none in ("max 100000", "", "plenty", "100000 0")),
    ],
)
def test_a_quota_of_version_2(machine, quota, expected):
    machine.join("0::/", ("cgroup2", "/", "all groups"))
    machine.write({"all groups/cpu.max": quota})
    assert usable_cores() == expected


@pytest.mark.parametrize(("quota", "expected"), [(300000, 3), (-1, 16)])
@pytest.mark.parametrize(
    ("root", "folder"), [("/", "cpu/docker/a:b"), ("/docker/a:b", "cpu"), ("/elsewhere", "cpu")]
)
def test_a_quota_of_version_1(machine, root, folder, quota, expected):
    groups = "4:cpu,cpuacct:/docker/a:b\n3:cpuset:/other\n0::/"
    machine.join(groups, ("cgroup", "/", "cpuset"), ("cgroup", root, "cpu"), ("cgroup2", "/", "v2"))
    machine.write({f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": 100000})
    assert usable_cores() == expected


@pytest.mark.parametrize("tightest", ["v2", "v2/pod", "v2/pod/box"])
def test_the_tightest_group_above_counts_and_no_other(machine, tightest):
    machine.join("0::/pod/box", ("cgroup2", "/", "v2"))
    machine.write({"v2/pod/cpu.max": "max 100", "v2/pod/box/cpu.max": "800 100"})
    machine.write({"v2/pod/other/cpu.max": "100 100", "cpu.max": "100 100"})
    machine.write({f"{tightest}/cpu.max": "500 100"})
    assert usable_cores() == 5


@pytest.mark.parametrize("files", [{}, {"cgroup": "?", "mountinfo": "?"}])
def test_without_control_groups_the_affinity_counts(machine, files):
    machine.write(files)
    assert usable_cores() == 16


@pytest.mark.parametrize(("count", "expected"), [(6, 6), (None, 1)])
def test_without_an_affinity_every_core_counts(machine, monkeypatch, count, expected):
    monkeypatch.delattr(os, "sched_getaffinity")
    monkeypatch.setattr(os, "cpu_count", lambda: count)
    assert usable_cores() == expected


def test_the_files_are_read_once_and_the_affinity_each_time(machine):
    machine.join("0::/", ("cgroup2", "/", "v2"))
    machine.write({"v2/cpu.max": "400 100"})
    assert usable_cores() == 4
    machine.write({"v2/cpu.max": "100 100"})
    machine.affinity = {0, 1, 2}
    assert usable_cores() == 3


@pytest.mark.parametrize(
    ("affinity", "load", "expected"),
    [(16, 0.3, 8), (16, 11.2, 5), (16, 40, 2), (4, 0.3, 4), (2, 40, 2), (1, 0, 1)],
)
def test_the_default_is_the_idle_cores_up_to_eight(machine, monkeypatch, affinity, load, expected):
    machine.affinity = set(range(affinity))
    monkeypatch.setattr(os, "cpu_count", lambda: 16)
    monkeypatch.setattr(os, "getloadavg", lambda: (load, 0, 0), raising=False)
    assert default_threads() == expected
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(default_threads).result() == min(expected, 2)
