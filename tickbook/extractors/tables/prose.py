"""Obligations in numbered sentences, under headings that give their scope."""

import re
from dataclasses import replace

from tickbook.extractors.language.dates import sentences
from tickbook.extractors.language.numbers import Spelling, UnclearError
from tickbook.extractors.language.quantities import find_quantities
from tickbook.extractors.layout.model import Paragraph
from tickbook.extractors.tables import shapes
from tickbook.extractors.tables.context import quoted
from tickbook.extractors.tables.marks import bare, one_line
from tickbook.extractors.tables.obligations import subject_of
from tickbook.extractors.tables.parameters import Label
from tickbook.extractors.tables.scopes import NUMBERING, heading_text, product_in, role_in, symbols_in
from tickbook.extractors.tables.stated import Stated, stated_values, without_asides
from tickbook.extractors.tables.terms import Subject, Terms

_CLAUSE = re.compile(r";\s|,\s|\s(?=(?:and|si|și|şi|iar|oraz|i|a)\s)")
#: How far into a circular its subject is named.
_OPENING = 8


def read_prose_obligations(terms: Terms) -> None:
    context = terms.context
    if role_in((each.text for each in context.prose), context.words) is not None:
        _Reader(terms).read()


class _Reader:
    def __init__(self, terms: Terms) -> None:
        self.terms, self.context, self.words = terms, terms.context, terms.context.words
        self.general = subject_of(self.context, None, None)
        self.subject = terms.collected[0].subject if terms.collected else self.general
        self.on_topic = role_in((each.text for each in self.context.prose[:_OPENING]), self.words) is not None
        self.spelling = Spelling.of(without_asides(each.text, self.words) for each in self.context.prose)
        #: A sentence that names a parameter and leaves its values to the lines below.
        self.lead: tuple[Label, Paragraph] | None = None
        self.strays: list[Paragraph] = []

    def read(self) -> None:
        before = len(self.terms)
        for paragraph in self.context.prose:
            if paragraph in self.context.seen:
                continue
            text = without_asides(one_line(bare(paragraph.text)), self.words)
            numbered = NUMBERING.match(paragraph.text) is not None
            if self._is_heading(paragraph, text, numbered):
                self._enter(paragraph)
            elif self.on_topic or self.words.find("role", text):
                for sentence in sentences(text):
                    with self.context.reading(paragraph):
                        self._sentence(sentence, paragraph, numbered)
        if len(self.terms) > before:
            for paragraph in dict.fromkeys(self.strays):
                message = f"{quoted(paragraph.text)}: it is no obligation that tickbook knows"
                self.context.report("unread_content", message, paragraph)

    def _is_heading(self, paragraph: Paragraph, text: str, numbered: bool) -> bool:
        figures = any(each.unit for each in find_quantities(text, self.words))
        said = set(self.words.concepts("parameter", text))
        limit = bool(said & {"spread", "presence"}) or (
            bool(said & {"min", "max"}) and shapes.names_parameter(text, self.words)
        )
        if figures or limit or len(text.split()) > 16 or not re.search(r"[^\W\d]{3}", text):
            return False
        if text.endswith(":") and self.words.find("role", text) and not paragraph.bold:
            return False  # "The market maker must:"
        titled = re.match(r"[IVX]+[.)]|§|[A-H][.)]", paragraph.text) is not None or paragraph.bold
        return titled or (not text.endswith((".", ",", ";")) and (numbered or text[0].isupper()))

    def _enter(self, heading: Paragraph) -> None:
        text, self.lead = heading_text(heading.text), None
        if one_line(bare(heading.text)) == self.context.title or self.words.has("cue", text, "approval"):
            return
        role = role_in([text], self.words)
        self.on_topic = self.on_topic or role is not None
        annex = re.match(r"([^\W\d]+) (?:\w+\.? )?(?:\d+|[IVX]+|[A-H])\b[ .:–—-]*(?=\w)", text)
        text = text[annex.end() :] if annex and self.words.means("cue", annex[1], "annex") else text
        self.subject = replace(
            self.subject,
            role=role or self.subject.role,
            scope=product_in(text, self.words) if role else text,
            symbols=tuple(symbols_in(text, self.words)) or self.general.symbols,
        )

    def _sentence(self, sentence: str, paragraph: Paragraph, numbered: bool) -> None:
        words = self.words
        quantities = find_quantities(sentence, words)
        label = Label(sentence, tuple(words.concepts("parameter", sentence)))
        limit = label.known and (
            label.directed or numbered or bool({"spread", "presence", "refresh"} & set(label.concepts))
        )
        if not any(each.unit for each in quantities) and not (quantities and (self.lead or (limit and label.directed))):
            self.lead = (label, paragraph) if limit and not sentence.endswith(".") else None
            return
        if self.terms.add_threshold(sentence, self.subject, paragraph):
            return
        if self.lead and not (
            limit and label.directed and not set(label.concepts) <= set(self.lead[0].concepts) | {"min", "max"}
        ):
            values = self._values(sentence, self.lead[0])
            if values and (all(each.qualifier for each in values) or not label.known):
                self.terms.add(self.lead[0], values, self.subject, [paragraph, self.lead[1]], self.spelling)
                return
        self.lead = None
        if limit or ("time" in label.concepts and label.directed and "foreign" not in label.concepts):
            for clause in self._clauses(sentence):
                label = Label(clause, tuple(words.concepts("parameter", clause)))
                values = stated_values(clause, words, ranked=label.ranked)
                self.terms.add(label, values, self._subject(clause), [paragraph], self.spelling)
                self.lead = (label, paragraph) if values[0].qualifier and not sentence.endswith(".") else None
        elif numbered or words.find("role", sentence):
            self.strays.append(paragraph)

    def _values(self, sentence: str, label: Label) -> list[Stated] | None:
        try:
            return stated_values(sentence, self.words, ranked=label.ranked)
        except UnclearError:
            return None

    def _subject(self, clause: str) -> Subject:
        return replace(self.subject, role=role_in([clause], self.words) or self.subject.role)

    def _clauses(self, sentence: str) -> list[str]:
        """One sentence may state several obligations."""
        for cut in _CLAUSE.finditer(sentence):
            parts = sentence[: cut.start()], sentence[cut.end() :]
            if all(shapes.names_parameter(part, self.words) and find_quantities(part, self.words) for part in parts):
                return [parts[0], *self._clauses(parts[1])]
        return [sentence]
