"""Recognising population death rates as they are downloaded."""

from itertools import islice

from eskd.load.delimited import DelimitedReader
from eskd.load.rate_hmd import HMD_HEADER, HmdReader
from eskd.load.rate_wonder import WONDER_HEADER, WonderReader
from eskd.load.readers import HEADER_SEARCH, Reader


def rate_reader(text: DelimitedReader) -> Reader | None:
    """The reader for a text file that is in one of these layouts."""
    top = list(islice(text.lines(), HEADER_SEARCH))
    if any(map(HMD_HEADER.match, top[:3])):
        return HmdReader(text)
    if any(map(WONDER_HEADER.match, top)):
        return WonderReader(text)
    return None
