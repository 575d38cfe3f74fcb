from translation.services.repositories.proposals import propose

SOURCES = {
    "app/res/values/strings.xml": "app/res/values-*/strings.xml",
    "config/locales/devise.en.yml": "config/locales/devise.*.yml",
    "i18n/app_en.ts": "i18n/app_*.ts",
    "ios/Base.lproj/Main.strings": "ios/*.lproj/Main.strings",
    "ios/Localizable.xcstrings": "ios/Localizable.xcstrings",
    "src/messages.properties": "src/messages_*.properties",
    "README.md": "README.*.md",
}
OTHERS = [
    *("app/res/values-fr/strings.xml", "app/res/layout/main.xml", "ios/en.lproj/Main.strings"),
    *("src/messages_de.properties", "gradle.properties", "package.json", "config/database.yml"),
    *("web/en.ts", "lang/en/auth.php", "node_modules/a/en.json", "tests/en.json"),
    *("requirements.txt", "requirements.in.txt"),
]


def proposed(followed):
    contents = {"i18n/app_en.ts": b"<!DOCTYPE TS><TS>", "web/en.ts": b"export default {}"}
    return propose([*OTHERS, *SOURCES], followed, "en", contents.get)


def test_a_products_strings_come_before_its_docs_and_nothing_else_is_proposed():
    assert proposed({}) == list(SOURCES.items())


def test_no_mask_is_proposed_that_is_followed():
    assert proposed(SOURCES) == []
