"""The numbers of a report's tables and figures, and the sentences that cite them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from wcrt.base.content import Block, Figure, Heading, Paragraph, Sheet

Exhibit = Sheet | Figure


@dataclass(frozen=True)
class Appendix(Heading):
    """The rest of its section goes to the back of the report, where tables are numbered A1, A2 and so on."""


class About(str):
    """A sentence whose topic has tables or figures. Anywhere but in a report, it is plain text that cites nothing."""

    topic: str


def about(topic: str, sentence: str) -> About:
    marked = About(sentence)
    marked.topic = topic
    return marked


@dataclass(frozen=True)
class Citing(Paragraph):
    """A paragraph that waits for the report's numbers."""

    sentences: tuple[tuple[str, Sequence[Exhibit]], ...] = ()


def citing(sentences: Sequence[str], exhibits: Mapping[str, Sequence[Exhibit]]) -> Citing:
    """`exhibits` has those of each topic."""
    cited = tuple((each, exhibits.get(each.topic, ()) if isinstance(each, About) else ()) for each in sentences)
    return Citing(" ".join(sentences), sentences=cited)


def numbered(blocks: Iterable[Block]) -> Iterator[tuple[Block, str]]:
    """Each block with its label, such as "Table 2", or "" if it has none."""
    seen: Counter[str] = Counter()
    letter = ""
    for block in blocks:
        letter = "A" if isinstance(block, Appendix) else letter
        kind = "Table" if isinstance(block, Sheet) else "Figure" if isinstance(block, Figure) else ""
        seen[kind + letter] += 1
        yield block, kind and f"{kind} {letter}{seen[kind + letter]}"


def _with_labels(sentence: str, labels: Sequence[str]) -> str:
    if not labels:
        return sentence
    named = " and ".join(labels)
    # A second bracket may not follow the first.
    return f"{sentence[:-2]}; see {named})." if sentence.endswith(").") else f"{sentence[:-1]} ({named})."


def with_citations(blocks: Sequence[Block]) -> list[Block]:
    """A whole report, with each sentence citing its tables and figures by number."""
    labels = {id(block): label for block, label in numbered(blocks)}

    def cited(block: Citing) -> Paragraph:
        sentences = (_with_labels(text, [labels[id(each)] for each in own]) for text, own in block.sentences)
        return Paragraph(" ".join(sentences))

    return [cited(block) if isinstance(block, Citing) else block for block in blocks]
