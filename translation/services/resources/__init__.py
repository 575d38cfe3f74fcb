"""What a project looks words and segments up in: memories, terms, dictionaries, grammars."""
