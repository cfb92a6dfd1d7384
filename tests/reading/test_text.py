import pytest

from reliability.engine.problems import Refusal
from reliability.reading.text import decode
from reliability.wording.language import use_language

TABLE = "название;строки\r\nШлюз;12 000\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_it_gives_the_text_and_names_its_encoding(encoding):
    assert decode(TABLE.encode(encoding)) == (TABLE, encoding.removesuffix("-sig"))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
@pytest.mark.parametrize(
    "text",
    ["", "я;1", "lines,name\n5,Я", "a,1\n" * 100_000 + "Яма,2\n"],
    ids=["empty", "short", "a letter at the end", "Russian far down"],
)
def test_little_evidence_is_enough(text, encoding):
    with use_language("ru"):
        assert decode(text.encode(encoding)).text == text


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
@pytest.mark.parametrize("start", ["BMS firmware", "MZ-1", "BMК", '<meta charset="utf-8">'])
def test_a_table_may_start_as_another_format_does(start, encoding):
    assert decode(f"{start}\n{TABLE}".encode(encoding)).text == f"{start}\n{TABLE}"


@pytest.mark.parametrize("word", ["Café", "Müller", "Größe", "Año", "créé", "São Paulo", "Ørsted", "Élan", "Città"])
@pytest.mark.parametrize("above", [0, 100_000])
def test_western_excel(word, above):
    assert word in decode(("name;lines\r\n" + "Core;500\r\n" * above + f"{word};12000\r\n").encode("cp1252")).text


@pytest.mark.parametrize("word", ["Ядро", "Ошибка", "Неделя", "Итого", "Модуль связи"])
def test_russian_words_in_english(word):
    assert decode(f"name,lines\n{word},2\n".encode("cp1251")).encoding == "cp1251"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
def test_the_end_mark_of_dos_is_dropped(encoding):
    assert decode(f"{TABLE}\x1a".encode(encoding)).text == TABLE


@pytest.mark.parametrize("content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", bytes(100), b"\xff\xfe\x00"])
def test_what_is_not_text_is_refused(content):
    with pytest.raises(Refusal) as refused:
        decode(content)
    assert [problem.code for problem in refused.value.problems] == ["not_text"]
