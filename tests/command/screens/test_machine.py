# SPDX-License-Identifier: GPL-2.0
"""Which address, disk and sensor the screens choose."""

import itertools
import socket
from types import SimpleNamespace

import pytest
from tinyoled.pages import machine

ETHERNET = {"eth0": ("device", "192.168.1.5")}
OTHERS = {"lo": ("", "127.0.0.1"), "docker0": ("bridge", "172.17.0.1"),
          "mine": ("bridge", "10.9.0.1"), "wg0": ("", "10.8.0.2")}


@pytest.mark.parametrize("interfaces, gateway, down, shown", [
    (ETHERNET, "", "", "192.168.1.5"),
    (ETHERNET, "wg0", "", "192.168.1.5"),
    (ETHERNET, "eth0", "eth0", None),
    ({"eth0": ("device", "169.254.3.4 192.168.1.5 192.168.1.200")}, "eth0", "", "192.168.1.5"),
    ({"eth0": ("device", "169.254.3.4 fe80::1%eth0 2001:db8::7")}, "", "", "2001:db8::7"),
    (ETHERNET | {"wlan0": ("device", "192.168.4.2")}, "wlan0", "", "192.168.4.2"),
    (ETHERNET | {"wlan0": ("device", "192.168.4.2")}, "eth0", "eth0", "192.168.4.2"),
    ({"eth0": ("device", ""), "br-lan": ("bridge lower_eth0", "10.0.0.1")}, "", "", "10.0.0.1")])
def test_the_address_is_the_lan_s(tmp_path, monkeypatch, interfaces, gateway, down, shown):
    addresses = {}
    for name, (entries, numbers) in (OTHERS | interfaces).items():
        for entry in ["", *entries.split()]:
            (tmp_path / name / entry).mkdir()
        addresses[name] = [SimpleNamespace(
            family=socket.AF_INET6 if ":" in number else socket.AF_INET, address=number)
            for number in numbers.split()]
    (tmp_path / "route").write_text(
        "Iface\n" + f"{gateway} 00000000 0101A8C0 0003 0 0 100 00000000\n" * bool(gateway))
    monkeypatch.setattr(machine, "_NET", tmp_path)
    monkeypatch.setattr(machine, "_ROUTES", tmp_path / "route")
    monkeypatch.setattr(machine.psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(machine.psutil, "net_if_stats", lambda: {
        name: SimpleNamespace(isup=name != down) for name in addresses})
    assert (machine.connection() or [None])[-1] == shown


def test_only_the_sensor_that_is_shown_is_read(tmp_path, monkeypatch):
    def fit(*sensors):
        for number, (name, degrees) in enumerate(sensors):
            (tmp_path / f"hwmon/hwmon{number}").mkdir(parents=True, exist_ok=True)
            (tmp_path / f"hwmon/hwmon{number}/name").write_text(name)
            (tmp_path / f"hwmon/hwmon{number}/temp1_input").write_text(f"{degrees}000")

    fit(("drivetemp", 31), ("acpitz", 20), ("cpu_thermal", 48))
    files, read = [], machine._read
    monkeypatch.setattr(machine, "_SENSORS", tmp_path)
    monkeypatch.setattr(machine, "_read", lambda path: files.append(path) or read(path))
    thermometer = machine.Thermometer(None)
    assert thermometer.celsius() == 48
    assert [file.parent.name for file in files if file.name != "name"] == ["hwmon2"]
    assert machine.Thermometer("DriveTemp").celsius() == 31
    fit(("cpu_thermal", 50), ("acpitz", 20), ("drivetemp", 31))
    assert thermometer.celsius() == 50


def test_traffic_survives_an_interface_that_goes_and_comes_back(monkeypatch):
    counts = iter([(0, 0), (1000, 50), (4000, 50), None, (10, 10), (30, 20), (5, 5), (6, 8)])
    seconds = itertools.count()
    monkeypatch.setattr(machine, "time", SimpleNamespace(monotonic=lambda: next(seconds),
                                                         sleep=lambda _: None))
    monkeypatch.setattr(machine.psutil, "net_io_counters", lambda **_: {
        "eth0": SimpleNamespace(bytes_recv=pair[0], bytes_sent=pair[1])
        for pair in [next(counts)] if pair})
    traffic = machine.Traffic("eth0")
    assert [traffic.rates() for _ in range(5)] == [(1000, 50), (3000, 0), None, (20, 10), (1, 3)]


def test_an_empty_mount_point_is_no_disk():
    assert machine.disk("/") and machine.disk("/dev") and machine.disk("largest")
    assert machine.disk("/etc") is None
