"""The extraction of a file that could not be opened."""

import hashlib

from tickbook.schemas.extraction import Circular, Extraction
from tickbook.schemas.findings import Finding


def unreadable(data: bytes, cause: str) -> Extraction:
    finding = Finding(check="unreadable", severity="error", message=cause)
    return Extraction(circular=Circular(sha256=hashlib.sha256(data).hexdigest()), findings=(finding,))
