"""Turns a fuzzer's bytes into edits of a valid sample: random bytes alone would seldom get past the syntax."""

import copy
import io
import json
import re
import struct
import zipfile

NUMBERS = (0, 1, 2, -1, 0.5, 50, 1000, 1e-15, 1e-9, 1e-6, 0.01, 100, 1e6, 1e9, 1e12, 1e15, 1 - 1e-16, 5e-324, 1e-300)
VALUES = (
    *NUMBERS,
    *(1e308, 10**19, float("nan"), float("inf"), None, True, "", " ", "{0}", "\ud800", "\0", "2019", "2020", [], {}),
    *([[]], [0], [1e12, 5e-324], {"low": 1, "value": 1, "high": 1e6}, {"low": 0.01, "value": 1, "high": 100}),
)
IN_XML = (b"", b"0", b"-1", b"1e999", b"NaN", b"4294967295", b"99999999999999999999", b"XFD1048576", b"A0", b"B9:A1")
IN_XML += (b"s", b"e", b"d", b"b", b"str", b"inlineStr", b"&#0;", b"_xD800_", "я".encode(), b"2958466", b"14", b"46")
_XML_PIECE = re.compile(rb'(?<==")[^"]*|(?<=>)[^<>]+|<[^<>]*>')


class Choices:
    def __init__(self, data):
        self.left = data

    def take(self, count):
        taken, self.left = self.left[:count], self.left[count:]
        return taken

    def of(self, options):
        return options[int.from_bytes(self.take(1 if len(options) <= 256 else 2)) % len(options)]


def places(part):
    for key in list(part) if isinstance(part, dict) else range(len(part)) if isinstance(part, list) else ():
        yield part, key
        yield from places(part[key])


def edited_json(sample, choices):
    whole = json.loads(json.dumps(sample))
    for _edit in range(8):
        if not choices.left or not (found := list(places(whole))):
            break
        holder, key = choices.of(found)
        match choices.of(("number", "number", "value", "double", "text", "drop", "copy", "graft")):
            case "number":
                holder[key] = choices.of(NUMBERS)
            case "value":
                holder[key] = copy.deepcopy(choices.of(VALUES))
            case "double":
                [holder[key]] = struct.unpack("d", choices.take(8).ljust(8))
            case "text":
                holder[key] = choices.take(8).decode(errors="replace")
            case "drop":
                del holder[key]
            case how:
                source, name = choices.of(found)
                holder[name if how == "graft" and isinstance(holder, dict) else key] = copy.deepcopy(source[name])
    return whole


def edited_workbook(parts, choices):
    parts = dict(parts)
    for _edit in range(8):
        name = choices.of([name for name in parts if name.startswith("xl/") and "theme" not in name])
        if not choices.left or not (pieces := list(_XML_PIECE.finditer(parts[name]))):
            break
        start, end = choices.of(pieces).span()
        new = choices.of(
            (lambda: choices.of(IN_XML), lambda: choices.of(pieces)[0], lambda: choices.take(choices.of(range(9))))
        )()
        parts[name] = parts[name][:start] + new + parts[name][end:]
    return zipped(parts)


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
