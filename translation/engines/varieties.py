"""The varieties of a language that services tell apart."""

from engine.languages import base_language, language_code

_TRADITIONAL = {"Hant", "TW", "HK", "MO"}
_SERVICES_SAY = {"no": "nb", "fil": "tl"}


def service_language(code: str) -> str:
    return _SERVICES_SAY.get(base_language(code), base_language(code))


def subtags(code: str) -> set[str]:
    return set(language_code(code).split("-")[1:])


def is_traditional_chinese(code: str) -> bool:
    tags = subtags(code)
    return base_language(code) == "zh" and "Hans" not in tags and bool(tags & _TRADITIONAL)


def argos_codes(code: str) -> list[str]:
    """What Argos and LibreTranslate, new or old, may call a language: the closest name first."""
    if is_traditional_chinese(code):
        return ["zh-Hant", "zt"]
    base = service_language(code)
    others = {"zh": ["zh-Hans"], "pt": ["pb"] * ("BR" in subtags(code))}.get(base, [])
    return [language_code(code), *others, base]
