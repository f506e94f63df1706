"""Headings that are also bookmarks, and the table of contents that points at them."""

from collections.abc import Sequence

from reportlab.platypus import Flowable, Paragraph, Table

from .pdf_parts import BODY, CHAPTER, HEADING, REGULAR, STRONG, markup, table, text

MOST_LISTED = 26


class Heading(Paragraph):
    """Its page number is a PDF form, which the contents can refer to before it is known; so one pass is enough."""

    def __init__(self, number: str, title: str) -> None:
        self.number, self.title, self.level = number, title, number.count(".")
        super().__init__(markup(f"{number}  {title}"), HEADING if self.level else CHAPTER)

    def split(self, availWidth: float, availHeight: float) -> list[Flowable]:
        return []

    def draw(self) -> None:
        super().draw()
        name, page = f"section{self.number}", str(self.canv.getPageNumber())
        self.canv.bookmarkHorizontal(name, 0, self.height + 8)
        self.canv.addOutlineEntry(f"{self.number}  {self.title}", name, self.level)
        self.canv.beginForm(name, -40, -5, 5, 15)
        self.canv.setFont(REGULAR, BODY.fontSize)
        self.canv.drawRightString(0, 0, page)
        self.canv.endForm()


class _PageOf(Flowable):
    def __init__(self, heading: Heading, reach: float) -> None:
        super().__init__()
        self.width, self.height, self._name, self._reach = 22, BODY.leading, f"section{heading.number}", reach

    def draw(self) -> None:
        self.canv.linkRect("", self._name, (self.width - self._reach, 0, self.width, self.height), relative=1)
        self.canv.translate(self.width, 3)
        self.canv.doForm(self._name)


def contents(story: Sequence[Flowable], width: float) -> Table:
    """In two columns, which must not run over the page: a long report lists only its chapters."""
    half, headings = width / 2, [each for each in story if isinstance(each, Heading)]
    entries = [
        [text(each.number, style := BODY if each.level else STRONG), text(each.title, style), _PageOf(each, half)]
        for each in headings
        if not each.level or len(headings) <= MOST_LISTED
    ]
    depth = (len(entries) + 1) // 2
    rows = [[*entries[i], "", *(entries[i + depth] if i + depth < len(entries) else [""] * 3)] for i in range(depth)]
    widths = [40, half - 88, 28]
    return table(rows, [*widths, 40, *widths], ruled=False)
