"""How an uploaded file is to be read."""

from ninja import Field, Schema

from engine.errors import InputError
from translation.formats.options import ReadOptions
from translation.permissions import Access


class Reading(Schema):
    language: str = Field("", description="That of translations which the file does not label")
    encoding: str = Field("", description="This and the rest are detected if left out")
    delimiter: str = ""
    sheet: str = ""
    columns: str = Field("", description="A table's columns by language, as `en=A,fr=French`")
    hidden: bool = Field(False, description="Also offer a document's hidden text and slides")
    masters: bool = Field(False, description="Also offer the text on slide masters and layouts")

    def options(self) -> ReadOptions:
        pairs = [part.partition("=") for part in self.columns.split(",") if part.strip()]
        if not all(column for _, _, column in pairs):
            raise InputError("Write `columns` as en=A,fr=B.")
        columns = {language.strip(): column.strip() for language, _, column in pairs}
        return ReadOptions(
            *(self.encoding or None, self.delimiter or None, columns, self.sheet or None),
            hidden=self.hidden,
            masters=self.masters,
        )

    def language_in(self, access: Access) -> str:
        return self.language and access.find_language(self.language)
