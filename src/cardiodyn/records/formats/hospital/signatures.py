"""Tell the formats of ECG carts by how their files begin, without the library that reads them."""

import re
from pathlib import Path

MUSE, PHILIPS, AECG, MORTARA = "GE MUSE XML", "Philips XML", "HL7 aECG", "Mortara XML"
DICOM, SCP, MFER = "DICOM", "SCP-ECG", "MFER"
START_BYTES = 4096

_XML_ROOTS = {"RestingECG": MUSE, "restingecgdata": PHILIPS, "AnnotatedECG": AECG, "ECG": MORTARA}
# For a file that is damaged, or has no preamble.
_SUFFIXES = {".dcm": DICOM, ".dicom": DICOM, ".scp": SCP, ".mwf": MFER, ".mfer": MFER}


def cart_format(path: Path, start: bytes) -> str | None:
    """The name of the format of a file that has this ``start``, if it is a cart's."""
    if start[128:132] == b"DICM":
        return DICOM
    if start[:1] == b"@" and start[2:6] == b"MFR ":
        return MFER
    # Section 0 comes first, and its first pointer leads to itself, at byte 7.
    if start[8:10] == start[22:24] == b"\0\0" and start[28:32] == b"\7\0\0\0":
        return SCP
    return _XML_ROOTS.get(xml_root(start)) or _SUFFIXES.get(path.suffix.lower())


def xml_root(start: bytes) -> str:
    """The name of the first element, or nothing if the file is not XML."""
    # What is left of UTF-8 and of UTF-16 is the same.
    text = start.decode("ascii", "ignore").replace("\0", "").lstrip()
    markup = re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL)
    found = re.search(r"<(?:[\w.-]+:)?(\w+)[\s>/]", markup)
    if found and (text.startswith(("<?xml", "<!")) or found[1] in _XML_ROOTS):
        return found[1]
    return ""
