"""Find the address at which other computers reach this one, and print it with a QR code."""

import ipaddress
import socket
import sys

import psutil
import segno

EVERY_INTERFACE = ("0.0.0.0", "::")
# The names of interfaces that usually lead to containers, virtual machines or a VPN.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "vmware", "tun", "utun", "wg")


def room_addresses(host: str, port: int) -> list[str]:
    """The addresses of a server that listens on `host`. The likeliest one comes first."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    hosts = _own_hosts(family) if host in EVERY_INTERFACE else [host]
    return [f"http://{f'[{each}]' if ':' in each else each}:{port}/" for each in hosts]


def _own_hosts(family: socket.AddressFamily) -> list[str]:
    """Read the network interfaces. Nothing is sent, and no name is looked up."""
    connected = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), ipaddress.ip_address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in connected and entry.family == family
    ]
    found.sort(key=lambda pair: pair[0])
    return [str(host) for _, host in found if not (host.is_loopback or host.is_link_local)]


def announce(addresses: list[str]) -> None:
    if not addresses:
        print("This computer is on no network, so students cannot reach it yet.", flush=True)
        return
    first, *others = addresses
    print(f"Students open {first} or scan this code. Join, in the app, shows it larger.")
    # The compact code is drawn with block characters, which only Unicode can hold.
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    segno.make_qr(first).terminal(out=sys.stdout, compact=is_unicode)
    if others:
        print(f"On this computer's other networks: {', '.join(others)}")
    sys.stdout.flush()
