import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from translation.formats.decoding import decode, decode_text, read_lines
from translation.formats.files import InputFile
from translation.formats.options import AmbiguousFile

FRENCH = "Où est l’œuvre ? Très près du château, à 5 €."
CZECH = "Přepážka je vedle nástupiště, šťastnou cestu."


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("text", [FRENCH, "Где вокзал? Он рядом.\r\n", "a"])
def test_unicode_is_read_and_written_back_alike(text, encoding):
    data = text.encode(encoding)
    decoded = decode(data, "a.txt")
    assert decoded.text == text
    assert decoded.encode(text) == data


@pytest.mark.parametrize(
    ("text", "language", "page"),
    [
        (FRENCH, "fr", "cp1252"),
        (FRENCH.replace("’", "'"), "fr-CA", "iso8859-15"),
        (FRENCH, "fr", "mac-roman"),
        ("Die Tür ist geöffnet, größer geht’s nicht.", "de", "cp1252"),
        ("Die Tür ist geöffnet.", "de", "cp850"),
        ("¿Dónde está el andén, señor?", "es", "cp1252"),
        ("El señor llegó a la estación ese día.", "es", "mac-roman"),
        ("It’s the north–south line—la línea.", "es", "cp1252"),
        ("It’s the north–south line—and it’s late.", "es", "cp1252"),
        ("window\tfenêtre\ncafe\tcafé", "fr", "gbk"),
        (CZECH, "cs", "cp1250"),
        (CZECH, "cs", "iso8859-2"),
        ("Где находится вокзал?", "ru", "cp1251"),
        ("Где находится вокзал?", "ru", "koi8-r"),
        ("Kapı açık, İstanbul’a hoş geldiniz.", "tr", "cp1254"),
        ("駅はどこですか。", "ja", "cp932"),
        ("It’s a “café” – really.", "en", "cp1252"),
    ],
)
def test_the_language_tells_code_pages_apart(text, language, page):
    assert decode_text(text.encode(page), "a.txt", languages=["en", language]) == text


def test_two_good_readings_are_shown_and_the_user_settles_it():
    data = "très".encode("cp1252")
    with pytest.raises(AmbiguousFile, match=r"a\.txt is not UTF-8.*trčs") as caught:
        decode_text(data, "a.txt")
    assert caught.value.option == "encoding"
    assert {"cp1250", "cp1252"} <= set(caught.value.choices)
    assert decode_text(data, "a.txt", "windows-1252") == "très"


@pytest.mark.parametrize(("word", "page"), [("窗口", "gb2312"), ("창구", "euc_kr")])
def test_a_script_that_no_language_expects_is_asked_about(word, page):
    with pytest.raises(AmbiguousFile, match="name the encoding"):
        decode_text(f"en\tfr\nwindow\t{word}\n".encode(page), "a.tsv", languages=["en", "fr"])


def test_a_stale_declaration_does_not_garble_utf8():
    assert decode("été".encode(), "a", declared="ISO-8859-1").text == "été"
    assert decode("l’été".encode("cp1252"), "a", declared="ISO-8859-1").text == "l’été"


def test_text_beyond_the_code_page_is_written_as_utf8():
    decoded = decode("été".encode("cp1252"), "a", languages=["fr"])
    assert decoded.encode("où") == b"o\xf9"
    assert decoded.encode("ḓ") == "ḓ".encode("utf-8-sig")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (bytes(range(256)) * 4, "binary"),
        (b"\0" * 100, "binary"),
        ("The café is open.\0\n".encode(), "binary"),
        (b"%PDF-1.7\n", "PDF"),
        ("été à Paris\n".encode() * 3 + b"caf\xe9\n", "line 4 is damaged"),
        ("abc".encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_what_is_not_text_is_refused_by_name(data, cause):
    with pytest.raises(InputError, match=rf"a\.txt .*{cause}"):
        decode_text(data, "a.txt")


@pytest.mark.parametrize("label", ["klingon", "base64", "unicode_escape", "a\0"])
def test_an_unknown_encoding_is_named(label):
    with pytest.raises(AmbiguousFile, match="is not an encoding"):
        decode_text(b"abc", "a.txt", label)


def test_only_the_three_line_ends_end_a_line():
    data = "a\u2028b\x85c\x0cd\r\ne\rf\n\ng".encode()
    assert list(read_lines(InputFile.of(data, "a"))) == ["a\u2028b\x85c\x0cd", "e", "f", "", "g"]


def test_the_first_accent_may_come_late():
    data = b"plain line\n" * 20_000 + CZECH.encode("cp1250")
    assert list(read_lines(InputFile.of(data, "a"), languages=["cs"]))[-1] == CZECH


@given(st.binary(max_size=40), st.sampled_from([(), ("cs",), ("en",)]))
def test_any_bytes_are_refused_or_can_be_written_back(data, languages):
    try:
        decoded = decode(data, "a.txt", languages=languages)
    except InputError:
        return
    assert decoded.encode(decoded.text) == data
