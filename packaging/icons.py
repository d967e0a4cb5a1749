"""The icon in the containers that Windows and macOS want. Both hold PNG pictures."""

import struct

from product import ROOT
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageWriter

_ICO_SIZES = (16, 24, 32, 48, 64, 128, 256)
_ICNS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic13": 256, b"ic09": 512, b"ic14": 512}


def png(size: int) -> bytes:
    image = QImage(str(ROOT / "resources" / "icon.png"))
    buffer = QBuffer()
    writer = QImageWriter(buffer, b"png")
    if not writer.write(image.scaledToWidth(size, Qt.TransformationMode.SmoothTransformation)):
        raise SystemExit(f"The icon could not be converted: {writer.errorString()}")
    return bytes(buffer.data().data())


def ico() -> bytes:
    pictures = {size: png(size) for size in _ICO_SIZES}
    directory, offset = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in pictures.items():
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    return directory + b"".join(pictures.values())


def icns() -> bytes:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(content)) + content

    return chunk(b"icns", b"".join(chunk(kind, png(size)) for kind, size in _ICNS_SIZES.items()))
