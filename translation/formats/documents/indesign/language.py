"""The language and direction of translated ranges, in InDesign's own terms."""

from engine.languages import base_language
from translation.formats.documents.indesign.flows import CHARACTERS, PARAGRAPHS, Path, emptied
from translation.formats.documents.scripts import new_direction, script_and_region
from translation.formats.documents.segments import ReadSpec
from translation.formats.safe_xml import Element
from translation.language_names import language_name

# InDesign knows these by their English names, and the next ones by a code with the region.
_BY_NAME = "ar bg ca cs da el et fi fr he hr hu it ja ko lt lv pl pt ro ru sk sl sv th tr uk"
_BY_CODE = "bn gu hi kn ml mr or pa ta te"
_OTHERS = {
    "de": "de_DE_2006",
    "de-CH": "de_CH_2006",
    "en": "English: USA",
    "en-CA": "English: Canadian",
    "en-GB": "English: UK",
    "es": "Spanish: Castilian",
    "fr-CA": "French: Canadian",
    "nb": "Norwegian: Bokmal",
    "nl": "nl_NL_2005",
    "nn": "Norwegian: Nynorsk",
    "no": "Norwegian: Bokmal",
    "pt-BR": "Portuguese: Brazilian",
    "zh-Hans": "Simplified Chinese",
    "zh-Hant": "Traditional Chinese",
}
_DIRECTIONS = {"rtl": "RightToLeftDirection", "ltr": "LeftToRightDirection"}
_OTHER_SIDE = {"LeftAlign": "RightAlign", "LeftJustified": "RightJustified"}
_OTHER_SIDE |= {right: left for left, right in _OTHER_SIDE.items()}


def indesign_language(code: str) -> str:
    """For a language that it lacks, "no language" keeps it from hyphenating as the source."""
    base, (script, region) = base_language(code), script_and_region(code)
    known = (_OTHERS.get(key) for key in (f"{base}-{region}", f"{base}-{script}", base))
    usual = f"{base}_IN" if base in _BY_CODE.split() else "[No Language]"
    return "$ID/" + next(
        filter(None, known), language_name(base) if base in _BY_NAME.split() else usual
    )


class Ranges:
    """Copies ranges for translated text. `styles` is the root of the part with the styles."""

    def __init__(self, spec: ReadSpec, styles: Element) -> None:
        self._language = indesign_language(spec.target_language)
        self._direction = new_direction(spec.source_language, spec.target_language)
        self._styles = {style.get("Self", ""): style for style in styles.iter("ParagraphStyle")}
        self._copies: dict[Element, Element] = {}

    def translated(self, path: Path) -> Path:
        return tuple(self._copy(element) for element in path)

    def _copy(self, element: Element) -> Element:
        if element.tag != CHARACTERS and not (element.tag == PARAGRAPHS and self._direction):
            return element
        if element not in self._copies:
            copy = self._copies[element] = emptied(element)
            if element.tag == CHARACTERS:
                copy.set("AppliedLanguage", self._language)
            else:
                side = self._justification(element)
                copy.set("Justification", _OTHER_SIDE.get(side, side))
                copy.set("ParagraphDirection", _DIRECTIONS[self._direction])
                copy.set("Composer", "HL Composer Optyca")  # the one that joins and orders letters
        return self._copies[element]

    def _justification(self, paragraphs: Element) -> str:
        side, name = paragraphs.get("Justification"), paragraphs.get("AppliedParagraphStyle", "")
        unseen = dict(self._styles)
        while not side and (style := unseen.pop(name, None)) is not None:
            side, name = style.get("Justification"), style.findtext("Properties/BasedOn") or ""
        return side or "LeftAlign"
