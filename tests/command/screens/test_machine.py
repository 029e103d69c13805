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


@pytest.fixture
def sys_class(tmp_path, monkeypatch):
    """Makes files in a stand-in for /sys, and links where the content starts with ->."""
    def make(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            if content.startswith("->"):
                (tmp_path / name).symlink_to(tmp_path / content[2:])
            else:
                (tmp_path / name).write_text(f"{content}\n")

    for name, place in ("_SENSORS", ""), ("_PLATFORM", "platform"), ("_WIRELESS", "wireless"):
        monkeypatch.setattr(machine, name, tmp_path / place)
    return make


def test_a_thermal_zone_comes_before_an_unknown_chip(sys_class):
    sys_class({"hwmon/hwmon0/name": "f1072004mdiomii00", "hwmon/hwmon0/temp1_input": "41000",
               "thermal/thermal_zone0/type": "f10e4078.thermal",
               "thermal/thermal_zone0/temp": "68000"})
    assert machine.Thermometer(None).celsius() == 68


def test_a_named_disk_has_its_own_temperature(sys_class):
    for number, disk in enumerate(("sdx", "sdy")):
        sys_class({f"hwmon/hwmon{number}/name": "drivetemp",
                   f"hwmon/hwmon{number}/temp1_input": f"3{number}000",
                   f"hwmon/hwmon{number}/device": f"->scsi/{number}",
                   f"scsi/{number}/{disk}/{disk}1/partition": "1",
                   f"scsi/{number}/{disk}/device": f"->scsi/{number}",
                   f"block/{disk}": f"->scsi/{number}/{disk}",
                   f"block/{disk}1": f"->scsi/{number}/{disk}/{disk}1"})
    assert [machine.Thermometer(name).celsius()
            for name in ("sdx", "/dev/sdy", "/dev/sdy1", "sdz")] == [30, 31, 31, None]


def test_the_battery_is_not_a_mouse_s(sys_class):
    sys_class({"power_supply/AC/online": "1", "power_supply/hid/scope": "Device",
               "power_supply/hid/capacity": "5"})
    assert machine.battery() is None
    sys_class({"power_supply/ups/capacity": "87", "power_supply/ups/status": "Discharging"})
    assert machine.battery() == (87, "discharging")


def test_the_signal_is_that_of_a_joined_network(sys_class):
    sys_class({"wireless": "Inter-|\n face |\n wlan0: 0000    0     0     0        0 0 0 0 0 0\n"
               " wlan1: 0000   52.  -58.  -256        0 0 0 0 0 0"})
    assert [machine.signal(name) for name in (None, "wlan1", "wlan0")] == [-58, -58, None]


def test_only_present_throttling_counts(sys_class):
    assert machine.throttling() is None
    sys_class({"hwmon/hwmon1/name": "rpi_volt", "hwmon/hwmon1/in0_lcrit_alarm": "1"})
    assert machine.throttling() == 1
    for flags, present in ("50000", 0), ("e0008", 8):
        sys_class({"platform/soc/soc:firmware/get_throttled": flags})
        assert machine.throttling() == present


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
