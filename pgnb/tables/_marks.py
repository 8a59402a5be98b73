"""Words and letters in a heading that tell gauge pressure from absolute."""

import re
import unicodedata

_UNIT = r"(?:(?<![a-z])(?:[hkmg]?pa|[mk]?bar|psi|m?torr|atm|(?:[cm]?m|in|ft) ?(?:hg|h2o|wc))|/(?:[cm]?m|in)\^?2)"
_SAYS = {
    "absolute": (
        r"(?<![a-z])(?:p?abs|absolut[eo]?|absolue|absolutdruck|ata)(?![a-z])",
        rf"{_UNIT}[ -]?\(?a\)?(?!\w)",
        r"pressure ?\(a\)",
    ),
    "gauge": (
        rf"{_UNIT}(?:[ -]?\(?[gü]\)?|[) ,]*\(?(?:gau?ge|rel|relative)\)?)(?!\w)",
        r"^p ?(?:g|rel|gau?ge)\b(?! \w)|\((?:gau?ge|rel\.?)\)",
        r"(?:^|\b(?:applied|nominal|generated|measured|true|in) )(?:gau?ge|relative) press",
        r"pressure ?\(g\)|press(?:ure)?, gau?ge\b(?! ?\w)",
        r"überdruck|relativdruck|overpressure|pression relative|\bat[uü]\b|\babove (?:ambient|atmospher)",
    ),
}


def marked(text: str) -> str:
    """Whether a unit or a column's heading says "gauge" or "absolute"; "" if it says neither.

    "Gauge" also names the instrument, as in "Test gauge (kPa)", so it counts only beside a unit or as "gauge
    pressure", and gives way to "absolute".

    >>> [marked(text) for text in ("p (bara)", "Gauge pressure", "Gauge reading (kPa)", "Gauge pressure (psia)")]
    ['absolute', 'gauge', '', 'absolute']
    """
    text = re.sub(r"(?<=[A-Za-z][a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    text = unicodedata.normalize("NFKC", text).translate(str.maketrans("[]_", "() ")).casefold().strip()
    # "Absolute error" is the opposite of a relative one.
    text = re.sub(r"\babs(?:olute|\.)? (?:err|dev|diff|unc|tol|val)\w*|\bwater gau?ge", "", text)
    return next((reference for reference, signs in _SAYS.items() if re.search("|".join(signs), text)), "")
