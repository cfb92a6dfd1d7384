"""Documents of every kind, and short ways to turn them into files."""

import io
import math
import re
import zipfile

from lxml import etree
from pypdf import PdfReader

from estimates.kinds.architecture.starters import worked_example
from estimates.kinds.system.starters import STARTERS
from estimates.pages.downloads.job import DownloadJob
from estimates.pages.downloads.render import make_here
from estimates.reports.notation import Fraction, Phrase, Power, Product, Sign
from reliability.wording.language import use_language
from tests.estimates.kinds.growth.logs import GROWING, WEEKLY
from tests.helpers import result_of

PROGRAM = {
    "area": "telecom",
    "lines": {"low": 100_000, "value": 120_000, "high": 160_000},
    "organisation": "embedded",
    "team": {"junior": 2, "middle": 3, "senior": 1},
    "complexity": ["interactive", "complex-data", "cryptography", "portability"],
    "novelty": "B-os",
    "tools": "high-level/wan",
    "reuse": 0.8,
    "critical_share": 0.05,
    "testing": {"hours": 300},
    "requirement": {"hours": 8, "probability": 0.9},
    "reasons": {"reuse": "Measured on the last release", "requirement": "Clause 4.2 of the contract"},
}
PAYMENTS = {
    "method": "empirical",
    "area": "management",
    "function_points": 420,
    "language": "java",
    "critical_share": 0.2,
    "mttr": 1,
    "requirement": {"availability": 0.999},
}
TOPOLOGY = {"kind": "topology", "modules": 10}


def documents(kind):
    """Two alternatives of a kind."""
    if kind == "program":
        return [PROGRAM, PROGRAM | {"team": "senior", "testing": 80}]
    if kind == "system":
        return [starter.document() | {"requirement": {"mttf": 5}} for starter in STARTERS[1:3]]
    if kind == "architecture":
        return [worked_example(), worked_example() | {"repair": False}]
    if kind == "growth":
        return [GROWING | {"program": {"lines": 9000}, "planned": 900}, WEEKLY]
    return [TOPOLOGY, TOPOLOGY | {"modules": 4, "p_link": 0.001}]


def order_of(extension, chosen, language="en", name="Plan", **facts):
    alternatives = [
        {"name": f"{name} {place}", "document": document, "result": result_of(document).to_json()}
        for place, document in enumerate(chosen, 1)
    ]
    return DownloadJob(extension, language, alternatives, "2026-03-09", **facts)


def file_of(extension, chosen, language="en", **more):
    return make_here(order_of(extension, chosen, language, **more))


def sample(extension, kind, count=1, language="en"):
    with use_language(language):
        return file_of(extension, documents(kind)[:count], language, project="Autopilot")


def part(content, name="word/document.xml"):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read(name))


def text_of(content):
    """Of a PDF, a DOCX or an XLSX, with all white space as single spaces."""
    if content.startswith(b"%PDF"):
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    else:
        names = [name for name in zipfile.ZipFile(io.BytesIO(content)).namelist() if name.endswith(".xml")]
        lines = (line for name in names for line in part(content, name).iter("{*}p", "{*}si", "{*}is"))
        text = " ".join("".join(line.itertext()) for line in lines)
    return " ".join(text.replace("\xad\n", "").replace("\u200b", "").split())


def keyed_in(term):
    """Works a printed side out as a reader would, from its digits."""
    return eval(_python(term), {"exp": math.exp, "ln": math.log})


def _python(term):
    match term:
        case Product(factors):
            return "*".join(map(_python, factors))
        case Fraction(above, below):
            return f"(({_python(above)})/({_python(below)}))"
        case Power(base, exponent):
            return f"{_python(base)}**({_python(exponent)})"
        case Phrase(["ln\xa0", operand]):
            return f"ln({_python(operand)})"
        case Phrase(parts):
            return "".join(map(_python, parts))
        case Sign(text):
            return _python(text)
    digits = re.sub("(^|×)10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", lambda found: "e" if found[1] else "1e", term.lstrip("<> \xa0"))
    return digits.replace("%", "/100").translate(str.maketrans("−·⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-*-0123456789", ",\xa0"))
