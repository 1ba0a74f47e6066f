"""Results put into sentences, in the language in use. All of it is plain text."""
