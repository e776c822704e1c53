"""Open a zip archive. Workbooks, zipped shapefiles and NumPy's .npz files are all such archives."""

import io
import zipfile

from psipm_core.files.input.input_file import InputFile

ZIP_SIGNATURE = b"PK\3\4"
_END_SIGNATURE, _END_RECORD_BYTES = b"PK\5\6", 22  # the record that closes a complete archive


def is_zip(file: InputFile) -> bool:
    return file.data.startswith(ZIP_SIGNATURE)


def open_zip(file: InputFile) -> zipfile.ZipFile:
    """Raises `InputError` if the file is not a zip archive, is cut short, or is damaged."""
    try:
        return zipfile.ZipFile(io.BytesIO(file.data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        detail = str(error)[:120]
    if not is_zip(file):
        raise file.error("it is not a zip archive, which a file of this format must be")
    if _END_SIGNATURE not in file.data[: len(_END_SIGNATURE) - _END_RECORD_BYTES]:
        raise file.cut_short("zip archive")
    raise file.error(f"the zip archive is damaged ({detail}). Download, copy or save it again")


def zip_members(file: InputFile) -> list[str]:
    """The names in a zip archive, and none for any other file. A broken archive is refused."""
    return open_zip(file).namelist() if is_zip(file) else []
