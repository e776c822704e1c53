"""Read images as amounts of mass: the darkness, or the lightness, of each pixel."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.errors import InputError
from psipm_core.files.input.input_file import InputFile
from psipm_core.messages import Remedy

IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF")
MAX_PIXELS = 25_000_000
MAX_SIDE = 256  # pixels; a larger image is shrunk to this


@dataclass(frozen=True, eq=False)
class _Picture:
    grey: Floats
    opacity: Floats  # from 0 to 1
    white: float  # the grey level of white

    @property
    def likely_ink(self) -> str:
        """Whether the drawing is "dark" or "light", judging by the background at the border."""
        border = np.ones(self.grey.shape, bool)
        border[1:-1, 1:-1] = False
        if self.opacity[border].mean() > 0.5:
            return "dark" if self.grey[border].mean() > self.white / 2 else "light"
        # The background is transparent, so judge by the drawing itself.
        is_dark = (self.grey * self.opacity).sum() < self.white / 2 * self.opacity.sum()
        return "dark" if is_dark else "light"

    def mass(self, ink: str) -> Floats:
        return (self.white - self.grey if ink == "dark" else self.grey) * self.opacity


def is_image(file: InputFile) -> bool:
    return file.data.startswith(IMAGE_SIGNATURES) or file.suffix in (".bmp", ".pgm")


def read_images(files: Sequence[InputFile], ink: str | None) -> list[Floats]:
    """The mass in each image. All use the same `ink`. If that is None, the first decides."""
    pictures = [_read_picture(file) for file in files]
    if ink is None and pictures:
        ink, last = pictures[0].likely_ink, pictures[-1].likely_ink
        if last == ink:
            files[0].note(f"took the {ink} pixels as the mass, judging by the background.")
        else:
            files[0].warn(
                f"its {ink} pixels were taken as the mass, in both images. But the background of "
                f"{files[-1].name} suggests the {last} pixels.",
                Remedy(f"take the {last} pixels in both", "ink", last),
            )
    return [picture.mass(ink or "dark") for picture in pictures]


def _read_picture(file: InputFile) -> _Picture:
    from PIL import Image, ImageOps

    formats = ("PNG", "JPEG", "GIF", "TIFF", "WEBP", "BMP", "PPM")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            opened = Image.open(io.BytesIO(file.data), formats=formats)
            if opened.width * opened.height > MAX_PIXELS:
                raise file.error(f"it has more than {MAX_PIXELS:,} pixels")
            image = ImageOps.exif_transpose(opened)
            high_bit_depth = image.mode.startswith(("I", "F"))
            layers = (
                (image.convert("F"),)
                if high_bit_depth
                else image.convert("RGBA").convert("LA").split()
            )
    except InputError:
        raise
    except Exception as error:  # each of Pillow's decoders has its own exceptions
        raise file.error(f"the image cannot be read ({type(error).__name__})") from None
    if (shrink := -(-max(image.size) // MAX_SIDE)) > 1:
        layers = tuple(layer.reduce(shrink) for layer in layers)
        file.note("shrunk to {} × {} pixels.".format(*layers[0].size))
    grey = np.nan_to_num(np.asarray(layers[0], np.float64)).clip(0)
    if high_bit_depth:
        return _Picture(grey, np.ones_like(grey), float(grey.max()))
    return _Picture(grey, np.asarray(layers[1]) / 255, 255)
