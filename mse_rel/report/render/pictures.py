"""Checks an image and finds its size on paper."""

import base64
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from PIL import Image

from mse_rel.report.render.model import Picture, RenderError

MIME_TYPES = {"svg": "image/svg+xml", "png": "image/png", "jpeg": "image/jpeg"}
_POINTS = {"": 0.75, "px": 0.75, "pt": 1.0, "pc": 12.0, "in": 72.0, "mm": 72 / 25.4, "cm": 72 / 2.54}
_LENGTH = re.compile(rf"\s*(\d*\.?\d+)\s*({'|'.join(_POINTS)})\s*")
_SVG = "{http://www.w3.org/2000/svg}svg"


def read_picture(content: bytes, width: float, height: float, what: str) -> Picture:
    """A PNG, JPEG or SVG image, reduced if it is larger than `width` by `height`."""
    try:
        picture = _raster(content) if content.startswith((b"\x89PNG", b"\xff\xd8")) else _vector(content)
        scale = min(1.0, width / picture.width, height / picture.height)
    except (OSError, ValueError, SyntaxError, ZeroDivisionError, Image.DecompressionBombError) as error:
        raise RenderError(f"{what} is damaged, or is not a PNG, JPEG or SVG image ({error}).") from None
    return Picture(picture.content, picture.suffix, picture.width * scale, picture.height * scale)


def read_logo(path: Path) -> Picture:
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise RenderError(f"The logo {path} cannot be read: {error.strerror}.") from None
    return read_picture(content, 190, 60, f"The logo {path}")


def image_in(bundle: Mapping[str, Any]) -> bytes | None:
    """The best image among the forms in which a notebook holds an output or an attachment."""
    for mime_type in MIME_TYPES.values():
        if text := bundle.get(mime_type):
            try:
                return text.encode() if "<" in text else base64.b64decode(text)
            except ValueError:
                return b""
    return None


def _raster(content: bytes) -> Picture:
    with Image.open(io.BytesIO(content)) as image:
        image.load()
        dots_per_inch = max(float(image.info.get("dpi", (0,))[0]), 96.0)
        width, height = (72 * pixels / dots_per_inch for pixels in image.size)
        return Picture(content, "png" if image.format == "PNG" else "jpeg", width, height)


def _vector(content: bytes) -> Picture:
    root = ElementTree.fromstring(content)
    if root.tag == "svg":  # A browser shows nothing without the namespace.
        content = content.replace(b"<svg", b'<svg xmlns="http://www.w3.org/2000/svg"', 1)
    elif root.tag != _SVG:
        raise ValueError(f"it starts with {root.tag}")
    lengths = [_LENGTH.fullmatch(root.get(side, "")) for side in ("width", "height")]
    if all(lengths):
        width, height = (float(length[1]) * _POINTS[length[2]] for length in lengths if length)
    else:
        _, _, width, height = (0.75 * float(n) for n in root.get("viewBox", "0 0 300 150").replace(",", " ").split())
    return Picture(content, "svg", width, height)
