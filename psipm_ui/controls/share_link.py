"""Show a link for the visitor to copy."""

import socket
from urllib.parse import urlsplit

import streamlit as st

from psipm_ui.workspace.limits import LOOPBACK, ROOM_LIMITS, current_limits


def show_link(address: str) -> None:
    """Show `address`. If it points to this computer, explain who else can open it."""
    st.code(address, language=None, wrap_lines=True)
    if (host := urlsplit(address).hostname) not in LOOPBACK:
        return
    if current_limits() is ROOM_LIMITS:
        name = socket.gethostname()
        st.caption(f"For others, change `{host}` to this computer's address or name (`{name}`).")
    else:
        st.caption(
            "It opens for anyone who runs psipm on their own computer. To serve it from this "
            "one, start with `psipm app --host 0.0.0.0`. An animation needs no app at all."
        )
