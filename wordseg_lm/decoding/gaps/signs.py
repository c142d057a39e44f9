"""Signs in a token that its line needs a closer look. They are found once for each distinct token."""

LITERAL = 1  # a character of a path, tag, placeholder or escape
FOREIGN = 2  # a letter, mark or word of another language
URDU = 4  # a letter that only Urdu has
LONE_LETTER, LONE_LETTERS = 8, 16  # one token of one character, and several
NOT_WORD = 32  # a number, Latin text or a symbol
