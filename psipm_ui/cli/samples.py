"""`psipm samples`: copy the sample files out of the package, for the examples in the docs."""

import shutil
from pathlib import Path

from psipm_core import InputError
from psipm_core.files.samples import FOLDER
from psipm_core.formatting import counted

TARGET = Path("sample_graphs")


def run_samples() -> int:
    """A file that is already there is kept, because its owner may have changed it."""
    try:
        TARGET.mkdir(exist_ok=True)
        missing = [file for file in FOLDER.iterdir() if not (TARGET / file.name).exists()]
        for file in missing:
            shutil.copyfile(file, TARGET / file.name)
    except OSError as error:
        raise InputError(f"{TARGET}: cannot be written ({error.strerror}).") from error
    print(f"Copied {counted(len(missing), 'file')} to {TARGET}. No file was replaced.")
    return 0
