"""Show a room's address and its QR code, so that students can join from the projector."""

import os
from urllib.parse import urlsplit

import segno
import streamlit as st

from psipm_ui.workspace.limits import LOOPBACK, ROOM_LIMITS, current_limits

ADDRESS_VARIABLE = "PSIPM_ROOM_ADDRESS"  # how other computers reach this server


def show_room_address() -> None:
    """Offer the address of this page, if this server is a room that others can reach."""
    if current_limits() is not ROOM_LIMITS:
        return
    address = shared_address(st.context.url or "", os.environ.get(ADDRESS_VARIABLE, ""))
    if not address:
        return
    with st.popover("Join", type="tertiary", key="join"):
        st.image(segno.make_qr(address).png_data_uri(scale=12), width=420)
        st.container(key="room_address").code(address, language=None, wrap_lines=True)


def shared_address(page: str, server: str) -> str:
    """The address of `page` for others. If it names this computer, the address `server` is used."""
    parts = urlsplit(page)
    if parts.hostname and parts.hostname not in (*LOOPBACK, "0.0.0.0", "::"):
        return parts._replace(query="", fragment="").geturl()
    return server and server.rstrip("/") + parts.path
