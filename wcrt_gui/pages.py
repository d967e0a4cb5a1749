"""Laying a report out on pages, for a PDF file or a printer. Figures stay vector drawings."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QLocale, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QImage,
    QPagedPaintDevice,
    QPageSize,
    QPainter,
    QPalette,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)

from wcrt.content import Block, Figure
from wcrt.export.html import body_html
from wcrt.progress import Progress
from wcrt.project.report import TITLE
from wcrt_gui.plots.images import PIXELS_PER_INCH, Layout, memory_file, paint_figure, pdf_writer

_MARGIN = 0.9 * PIXELS_PER_INCH
_PLACEHOLDER = "figure"
_STYLE = """
h1 { font-size: 22px; } h2 { font-size: 17px; margin-top: 20px; } h3 { font-size: 14px; margin-top: 16px; }
p { margin: 6px 0; } td, th { font-size: 11px; } .note { font-size: 12px; } .caption { margin-top: 16px; }
.command { font-family: "Courier New", monospace; font-size: 10px; }
.reference { margin-left: 40px; text-indent: -40px; }
"""


def _text_blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def _is_figure(block: QTextBlock) -> bool:
    return any(piece.format.isImageFormat() for piece in block.textFormats())


def _laid_out(blocks: Sequence[Block], page: QSizeF) -> QTextDocument:
    document, font = QTextDocument(), QFont(["Times New Roman", "Liberation Serif", "DejaVu Serif"])
    font.setPixelSize(14)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    document.setDefaultFont(font)
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(0)
    document.setDefaultStyleSheet(_STYLE)
    blank = QImage(1, 1, QImage.Format.Format_RGB32)
    blank.fill(Qt.GlobalColor.white)
    width = int(page.width()) - 2
    document.setHtml(
        body_html(
            blocks,
            lambda f: (
                f'src="{_PLACEHOLDER}" width="{width}" height="{int(min(width * f.aspect, page.height() * 0.8))}"'
            ),
        )
    )
    document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(_PLACEHOLDER), blank)
    document.setPageSize(page)
    _keep_captions_with_their_content(document)
    return document


def _box(block: QTextBlock) -> QRectF:
    """Where a block's first line is. A line that was pushed to the next page is below its block's top."""
    box, line = block.document().documentLayout().blockBoundingRect(block), block.layout().lineAt(0)
    return line.naturalTextRect().translated(box.topLeft()) if line.isValid() else box


def _keep_captions_with_their_content(document: QTextDocument) -> None:
    height = document.pageSize().height()
    for block in _text_blocks(document):
        is_caption = block.text().startswith(("Table ", "Figure ")) and "\u2028" in block.text()
        if not (is_caption or block.blockFormat().headingLevel()) or QTextCursor(block).currentTable():
            continue
        top = _box(block).top()
        # A figure must fit whole; a table or a section needs room for its first few lines.
        bottom = _box(block.next()).bottom() if _is_figure(block.next()) else top + (130 if is_caption else 190)
        if top // height != bottom // height:
            layout = block.blockFormat()
            layout.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
            QTextCursor(block).setBlockFormat(layout)


def paint_pages(blocks: Sequence[Block], device: QPagedPaintDevice, greyscale: bool, progress: Progress) -> None:
    scale = device.logicalDpiX() / PIXELS_PER_INCH
    page = QSizeF(device.width() / scale - 2 * _MARGIN, device.height() / scale - 2 * _MARGIN)
    document = _laid_out(blocks, page)
    boxes = (_box(block) for block in _text_blocks(document) if _is_figure(block))
    figures = list(zip((block for block in blocks if isinstance(block, Figure)), boxes, strict=True))
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette = QPalette(Qt.GlobalColor.white)
    with QPainter(device) as painter:
        for number in range(document.pageCount()):
            progress(number / document.pageCount())
            if number:
                device.newPage()
            context.clip = shown = QRectF(0, number * page.height(), page.width(), page.height())
            painter.save()
            painter.scale(scale, scale)
            painter.setFont(document.defaultFont())
            painter.drawText(
                QRectF(_MARGIN, 0, page.width(), _MARGIN),
                Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
                str(number + 1),
            )
            painter.translate(_MARGIN, _MARGIN - shown.top())
            painter.setClipRect(shown.adjusted(-_MARGIN / 2, 0, _MARGIN / 2, 0))
            document.documentLayout().draw(painter, context)
            for figure, box in figures:
                if shown.contains(box.center()):
                    inches = box.size() / PIXELS_PER_INCH
                    paint_figure(painter, box, figure, Layout(inches.width(), inches.height(), greyscale=greyscale))
            painter.restore()


def as_pdf(blocks: Sequence[Block], greyscale: bool, progress: Progress) -> bytes:
    letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    writer = pdf_writer(
        buffer := memory_file(), TITLE, QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    )
    paint_pages(blocks, writer, greyscale, progress)
    return bytes(buffer.data().data())
