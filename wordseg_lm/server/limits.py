"""The most that one request may ask for, and the error that refuses it."""

from wordseg_lm.errors import WordsegError

MAX_API_BODY = 20_000_000  # bytes
MAX_TEXTS = 100_000
MAX_BEAM = 1000
MAX_NESTING = 32  # levels of lists and objects; a valid body has at most four

MAX_FILE = 50_000_000  # bytes of a file that the page opens
MAX_PAGE_BODY = 2 * MAX_FILE  # the file in Base64, and the user's answers
MAX_UNPACKED = 100_000_000  # bytes
MAX_CHARACTERS = 5_000_000  # in the text of a file; a long novel has a million
MAX_CELLS = 1_000_000  # or paragraphs


class RequestError(WordsegError):
    """A request is refused with a given HTTP status. Any other `WordsegError` gets 422."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status
