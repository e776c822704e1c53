import socket
from types import SimpleNamespace

import psutil
import pytest
import segno

from psipm_ui.cli.room import announce, room_addresses
from psipm_ui.display.room_address import shared_address

INTERFACES = {
    "lo": ["127.0.0.1", "::1"],
    "docker0": ["172.17.0.1"],
    "unplugged": ["192.0.2.9"],
    "wlan0": ["fe80::1%wlan0", "192.0.2.7", "2001:db8::7"],
}


@pytest.fixture(autouse=True)
def interfaces(monkeypatch):
    def entry(host):
        return SimpleNamespace(
            address=host, family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )

    entries = {name: list(map(entry, hosts)) for name, hosts in INTERFACES.items()}
    states = {name: SimpleNamespace(isup=name != "unplugged") for name in INTERFACES}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)


@pytest.mark.parametrize(
    ("host", "addresses"),
    [
        ("0.0.0.0", ["http://192.0.2.7:8502/", "http://172.17.0.1:8502/"]),
        ("::", ["http://[2001:db8::7]:8502/"]),
        ("lectern.invalid", ["http://lectern.invalid:8502/"]),
    ],
)
def test_the_address_is_that_of_a_real_connected_network(host, addresses):
    assert room_addresses(host, 8502) == addresses


def test_the_printed_code_is_that_of_the_printed_address(capsys):
    announce(room_addresses("0.0.0.0", 8502))
    printed = capsys.readouterr().out
    segno.make_qr("http://192.0.2.7:8502/").terminal(compact=True)
    assert "Students open http://192.0.2.7:8502/" in printed
    assert capsys.readouterr().out in printed


@pytest.mark.parametrize(
    ("page", "server", "shared"),
    [
        ("http://localhost:8501/learn", "http://192.0.2.7:8501/", "http://192.0.2.7:8501/learn"),
        ("https://course.invalid/ot/learn?step=2", "", "https://course.invalid/ot/learn"),
        ("http://127.0.0.1:8501/", "", ""),
    ],
)
def test_the_app_never_offers_an_address_that_only_this_computer_knows(page, server, shared):
    assert shared_address(page, server) == shared
