"""Tells whether a text breaks a form of address. It shares nothing with the engine's tables.

Each sign is a pattern in the translation, and what the source must look like for it to count.
"""

import re
from typing import NamedTuple


class Sign(NamedTuple):
    pattern: str
    source: str = ""
    unless_source: str = "(?!)"


def words(alternatives: str) -> str:
    return rf"(?i)\b(?:{alternatives})\b"


CLAUSE = r"[^.!?:;,]*"
PLURAL = r"(?<! zu )[a-zäöüß]+e[lr]?n"
# Spanish has no verb forms of its own for usted, so the commonest ones count where English has you.
USTED_ORDERS = (
    "haga|seleccione|pulse|elija|escriba|introduzca|utilice|use|abra|vaya|consulte|arrastre|active|"
    "mantenga|especifique|indique|asegúrese|tenga|marque|coloque|defina|cree|añada|inserte|mire|deje"
)
SIGNS = {
    ("fr", "formal"): [
        Sign(words(r"(?<!rendez-)vous|votre|vos|(?!assez|chez|nez|rez)\w+ez|êtes|dites"))
    ],
    ("fr", "familiar"): [Sign(words("tu|te|toi|(?<!le )(?<!un )ton|ta|tes") + r"|\b[tT]['’]\w")],
    ("de", "formal"): [
        Sign(r"(?<=[\w,] )(?:Sie|Ihnen|Ihr(?:e[mnrs]?)?)\b"),
        Sign(r"\bSie \w+(?:en|ind)\b", unless_source=words("they")),
        Sign(r"\bIhr(?:e[mnrs]?)?\b", words("your"), words("their|her|its")),
        # A verb that stayed behind: du in a clause that ends in a plural and has no singular.
        Sign(
            rf"(?:^|[.!?:;,])(?!{CLAUSE}(?<!\bi)[szßx]t\b){CLAUSE}\b[dD]u\b{CLAUSE} {PLURAL}[,.!?]"
        ),
        Sign(r"\b[dD]u (?:können|müssen|haben|sind|werden|möchten|sich)\b"),
        Sign(r"(?i)\b(?:können|müssen|haben|sind|werden|möchten|klicken|wählen) du\b"),
        Sign(r"\bdu [^,.;:!?]*\b(?:können|müssen|haben|sind|werden|möchten|wollen)[,.]"),
    ],
    ("de", "familiar"): [
        Sign(words("du|dich|dir|dein(?:e[mnrs]?)?|euch|euer|eure[mnrs]?|kannst|hast|bist|willst")),
        Sign(words("(?:könnt|habt|seid|wollt|müsst) ihr|ihr (?:könnt|habt|seid|wollt|müsst)")),
        Sign(r"\b(?:Klicke|Wähle|Gib|Schau|Sag|Lass|Nimm|Geh|Komm|Mach|Öffne)\b"),
        Sign(r"\bSie [^,.;:!?]*\b(?!ist|selbst|erst|fest|fast|sonst|zuerst)[a-zäöü]+st[,.]"),
    ],
    ("es", "formal"): [
        Sign(words("usted(?:es)?")),
        Sign(words("sus?"), words("your"), words("its|their|his|her")),
        Sign(rf"(?i)(?:^|[.,:;!] |\b[yo] )(?:{USTED_ORDERS})\b"),
        Sign(words("(?<!se )(?:desea|desee|quiere|quiera)"), words("you"), words("wants")),
        Sign(
            words("(?<!se )(?:puede|podrá|debe|deberá)(?! ser| que)"),
            words("you (?:also )?(?:can|cannot|may|must)"),
            words("(?<!you )(?<!also )(?:can|cannot|may|must|might|should)"),
        ),
        Sign(words("(?<!se )(?:ha|haya)"), words("you have"), words("has|been|was|were")),
        Sign(
            words("(?:si|cuando) (?:selecciona|hace|elige|utiliza|activa|pulsa|introduce|escribe)"),
            words("(?:if|when) you"),
        ),
    ],
    ("es", "familiar"): [
        Sign(words(r"tú|tus?|te|ti|contigo|os|vosotr[oa]s|vuestr[oa]s?|\w+[áé]is|haz")),
        Sign(words("puedes|quieres|tienes|debes|eres|estás|has|sabes|necesitas|deseas|vas|podrás")),
        Sign(words("puedas|quieras|tengas|hayas|hagas|deberías|podrías|verás|haces|crees")),
    ],
    ("cs", "formal"): [
        Sign(words(r"vy|vás|vám|vámi|váš|vaš\w+")),
        Sign(r"\b(?!(?:Delete|[dD]ate|[bB]yte|[pP]rocente)\b)\w+te\b"),
    ],
    ("cs", "familiar"): [
        Sign(words(r"tě|tebe|tobě|tebou|tvůj|tvoj\w+|tv[áéý]\w{0,2}(?<!ář)|jsi|bys|abys|ses|sis")),
        Sign(words(r"(?!váš|náš|spíš|nejspíš)\w+[eíá]š")),
    ],
}


def shows(form: str, language: str, source: str, text: str) -> list[str]:
    """The words of the text that belong to this form of address."""
    return [
        found[0]
        for sign in SIGNS[language, form]
        if re.search(sign.source, source) and not re.search(sign.unless_source, source)
        for found in re.finditer(sign.pattern, text)
    ]
