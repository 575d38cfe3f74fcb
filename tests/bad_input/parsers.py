"""Every parser, by name."""

from tests.bad_input import documents, notations, resources, stored

PARSERS = documents.PARSERS | resources.PARSERS | notations.PARSERS | stored.PARSERS
