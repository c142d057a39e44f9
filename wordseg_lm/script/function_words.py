"""Urdu's closed classes: case markers, pronouns, auxiliaries and particles. The list is model-written."""

AND = "و"
CASE_MARKERS = frozenset(("کا", "کی", "کے", "کو", "نے", "سے", "میں", "پر", "تک"))
AUXILIARIES = frozenset(
    "ہے ہیں ہو ہوں تھا تھی تھے تھیں گا گی گے رہا رہی رہے گیا گئی گئے ہوا ہوئی ہوئے".split()  # noqa: SIM905
)
FUNCTION_WORDS = (
    CASE_MARKERS
    | AUXILIARIES
    | frozenset(
        """
    یہ وہ اس ان جس جن جو کس کیا کون کوئی کسی کچھ آپ تم ہم اسے انہیں انھیں انہوں انھوں مجھ مجھے تجھ تجھے
    ہمیں تمہیں تمھیں جسے جنہیں اپنا اپنی اپنے میرا میری میرے ہمارا ہماری ہمارے اسی یہی وہی یہاں وہاں
    یہیں وہیں جہاں کہاں کہیں جب تب کب اب کبھی کیوں کیسے ایسا ایسی ایسے
    کر اور یا لیکن مگر کہ اگر تو بھی ہی نہ نہیں و از بہ تا بہت لیے لئے
    """.split()  # noqa: SIM905
    )
)

# The names of the English letters, in which abbreviations and initials are spelt.
K = "کے"  # also the commonest case marker
ORDINARY_LETTER_NAMES = frozenset(("آئی", "سی", "جی", "پی", "اے", "او", "بی"))  # these are Urdu words too
LETTER_NAMES = ORDINARY_LETTER_NAMES | frozenset(
    "ڈی ای ایف ایچ جے ایل ایم این کیو آر ایس ٹی یو وی ڈبلیو ایکس وائی زیڈ".split()  # noqa: SIM905
)
