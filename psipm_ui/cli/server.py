"""`psipm app`: start the Streamlit server."""

import os
import socket
from pathlib import Path

from psipm_core import InputError, Scenario
from psipm_ui.workspace.limits import LOOPBACK, ROOM_LIMITS, ROOM_VARIABLE

_PACKAGE = Path(__file__).parents[1]
# In a wheel, app.py is inside this package. In a checkout, it is in the top folder.
_APP_PATHS = (_PACKAGE / "site/app.py", _PACKAGE.parent / "app.py")
APP = next(path for path in _APP_PATHS if path.is_file())
EVERY_INTERFACE = ("0.0.0.0", "::")


def launch(
    initial_scenario: Scenario, host: str, port: int | None, *, browser: bool, room: bool
) -> None:
    """Serve until interrupted. With no `port`, Streamlit takes the first free one from 8501."""
    from streamlit.web import cli

    from psipm_ui.workspace.state import Workspace

    _require_free_port(host, port or 0)
    Workspace.initial_scenario = initial_scenario  # the pages run in this same process
    options = {
        "server.address": host,
        "server.headless": not browser,
        # Without this option, Streamlit would ask an outside service for this machine's address.
        "browser.serverAddress": "localhost" if host in EVERY_INTERFACE else host,
    }
    if port:
        options["server.port"] = port
    if room or host not in LOOPBACK:
        os.environ[ROOM_VARIABLE] = "1"
        options["server.maxUploadSize"] = ROOM_LIMITS.files.size >> 20  # in MB
        print(f"There is no log-in: anyone who can reach {host} can use the app.", flush=True)
    flags = [f"--{name}={value}" for name, value in options.items()]
    cli.main(["run", str(APP), *flags], prog_name="streamlit", standalone_mode=False)


def _require_free_port(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error}. Try another --port or --host."
        ) from None
