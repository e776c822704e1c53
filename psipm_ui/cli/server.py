"""`psipm app`: start the Streamlit server."""

import os
import socket
from pathlib import Path

from psipm_core import InputError, Scenario
from psipm_ui.cli.room import EVERY_INTERFACE, announce, room_addresses
from psipm_ui.workspace.limits import LOOPBACK, ROOM_LIMITS, ROOM_VARIABLE

_PACKAGE = Path(__file__).parents[1]
# In a wheel, app.py is inside this package. In a checkout, it is in the top folder.
_APP_PATHS = (_PACKAGE / "site/app.py", _PACKAGE.parent / "app.py")
APP = next(path for path in _APP_PATHS if path.is_file())
USUAL_PORTS = range(8501, 8601)


def launch(
    initial_scenario: Scenario, host: str, port: int | None, *, browser: bool, room: bool
) -> None:
    """Serve until interrupted. With no `port`, take the first free one from 8501."""
    from streamlit.web import cli

    from psipm_ui.display.room_address import ADDRESS_VARIABLE
    from psipm_ui.workspace.state import Workspace

    port = _free_port(host, port)
    Workspace.initial_scenario = initial_scenario  # the pages run in this same process
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": not browser,
        # Without this option, Streamlit would ask an outside service for this machine's address.
        "browser.serverAddress": "localhost" if host in EVERY_INTERFACE else host,
    }
    if room or host not in LOOPBACK:
        os.environ[ROOM_VARIABLE] = "1"
        options["server.maxUploadSize"] = ROOM_LIMITS.files.size >> 20  # in MB
        print(f"There is no log-in: anyone who can reach {host} can use the app.", flush=True)
    if host not in LOOPBACK:
        announce(addresses := room_addresses(host, port))
        os.environ.setdefault(ADDRESS_VARIABLE, addresses[0] if addresses else "")
    flags = [f"--{name}={value}" for name, value in options.items()]
    cli.main(["run", str(APP), *flags], prog_name="streamlit", standalone_mode=False)


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    ports, errors = [wanted] if wanted else USUAL_PORTS, []
    for port in ports:
        try:
            socket.create_server((host, port), family=family).close()
            return port
        except (OSError, OverflowError) as error:
            errors.append(error)
    raise InputError(
        f"Cannot listen on {host}, port {ports[0]}: {errors[0]}. Try another --port or --host."
    )
