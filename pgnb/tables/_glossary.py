"""Laboratories' words, in English, German and French, and the one word that pgnb has for each."""

import re
import unicodedata
from functools import lru_cache

_MEANINGS = {
    "reference": "ref reference referenz std standard master etalon normal bezug "
    "patron referencia campione riferimento",
    "test": "test tst dut uut iut sut uuc pruefling prufling pruf kalibriergegenstand customer client essai unknown",
    "mass": "mass masse wagewert waegewert",
    "weight": "weight wt gewicht poids gewichtsstuck",
    "pieces": "pieces weights masses discs disks plates rings massen gewichte scheiben stucke disques gewichtsstucke",
    "piece": "piece disc disk plate scheibe stuck disque",
    "load": "load loading last auflage belastung beladung charge",
    "trim": "trim trims trimming trimm add added addl additional extra fractional fractions zusatz zulage fein "
    "ausgleich appoint additionnelle additionnelles ajoutee divisionnaires",
    "correction": "correction corr korrektur korrektion korr",
    "deviation": "deviation dev abweichung abw ecart departure",
    "error": "error err fehler erreur",
    "nominal": "nominal nom nominale nenn soll",
    "conventional": "conventional conv konventionell konventionelle konventioneller konv conventionnelle conventionnel",
    "true": "true real wahre wahrer vraie reelle",
    "total": "total totale gesamt",
    "value": "value wert valeur",
    "estimate": "estimate estimation schatzwert schaetzwert",
    "temperature": "temperature temp temperatur",
    "pressure": "pressure press pres druck pression",
    "absolute": "absolute abs absolut absolue",
    "relative pressure": "uberdruck ueberdruck overpressure",
    "air": "air luft ambient amb room atm atmospheric atmospherique ambiante ambiant umgebung raum barometric baro",
    "air pressure": "barometer barometre patm pamb",
    "humidity": "humidity hum rh hr rf feuchte feuchtigkeit humidite hygrometrie",
    "density": "density dens dichte densite rho ρ",
    "volume": "volume vol volumen",
    "uncertainty": "uncertainty uncert unc uncertainties unsicherheit messunsicherheit mu incertitude incert",
    "piston": "piston kolben",
    "cylinder": "cylinder cyl zylinder cylindre",
    "radius": "radius rayon",
    "diameter": "diameter dia diam durchmesser diametre",
    "position": "position pos",
    "height": "height hohe hoehe hauteur",
    "angle": "angle winkel",
    "straightness": "straightness geradheit rectitude",
    "roundness": "roundness rundheit circularite circularity",
    "profile": "profile profil",
    "area": "area flache flaeche aire section querschnitt",
    "effective": "effective eff effektive wirksame wirksamer",
    "jacket": "jacket mantel chemise",
    "fall": "fall sink chute descente",
    "rate": "rate speed geschwindigkeit vitesse",
    "capacitance": "capacitance kapazitat capacite",
    "residual": "residual rest residuelle",
    "reading": "reading readings rdg indication indicated anzeige ablesung messwert lecture display "
    "lectura indicacion lettura",
    "output": "output ausgang sortie",
    "series": "series serie reihe messreihe",
    "cycle": "cycle zyklus",
    "direction": "direction dir richtung sens",
    "marking": "marking marked mark kennzeichnung markierung aufschrift marquage repere",
    "name": "name bezeichnung benennung",
    "id": "id ident identification identifier identifiant kennung",
    "no": "no nr num number nummer numero",
    "quantity": "quantity grosse groesse eingangsgrosse einflussgrosse grandeur",
    "unit": "unit einheit unite",
    "distribution": "distribution verteilung loi",
    "divisor": "divisor div divider teiler diviseur",
    "coverage": "coverage erweiterung elargissement",
    "factor": "factor faktor facteur",
    "sensitivity": "sensitivity sensitivitat empfindlichkeit sensibilite",
    "coefficient": "coefficient coeff koeffizient",
    "dof": "dof freiheitsgrade freiheitsgrad ddl",
    "order": "order reihenfolge ordre",
    "stacking": "stacking stack stapel empilement",
    "relative": "relative rel relativ",
    "": "of the at for de du des la le der am bei",
}
_GLOSSARY = {word: tuple(meaning.split()) for meaning, some in _MEANINGS.items() for word in some.split()}
_SYMBOLS = {"t": "temperature", "θ": "temperature", "p": "pressure", "m": "mass", "u": "uncertainty"}
_PHRASES = {
    r"\b(std|standard) (dev|deviation)\b|\bstandardabweichung\b|\becart type\b": "sd",
    r"\b((unit|device|gauge|gage|item|balance|instrument) )?under (test|calibration)\b": "test",
    r"\b(a etalonner|en essai)\b": "test",
    r"\bmasse volumique\b": "density",
    r"\bdegres de liberte\b": "dof",
    r"\bmake up\b": "trim",
    r"^nom$": "name",
    r"\b[dl] (?=appoint|air|etalon|essai|elargissement|empilement|entree|instrument)": "",
}
_PART = "|".join(sorted((word for word, meaning in _GLOSSARY.items() if len(word) > 2 and meaning), key=len)[::-1])
_COMPOUND = re.compile(rf"({_PART})[sn]?({_PART})(?:[sn]?({_PART}))?")


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """The words of a heading, in small letters and without punctuation."""
    text = unicodedata.normalize("NFKC", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).replace("⌀", "ø"))
    return " ".join(re.findall(r"[^\W_]+", text.casefold())) or text.strip()


def unaccented(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def translated(text: str) -> tuple[tuple[str, frozenset[str]], ...]:
    """Each word of a heading, and pgnb's words for it: "Luftdruck" is air and pressure."""
    plain = unaccented(words(re.sub(r"(?i)\bn[°º]", "no ", text)))
    for phrase, word in _PHRASES.items():
        plain = re.sub(phrase, word, plain)
    pairs = []
    for word in plain.split():
        compound = None if word in _GLOSSARY else _COMPOUND.fullmatch(word)
        parts = filter(None, compound.groups()) if compound else [word]
        pairs.append((word, frozenset(own for part in parts for own in _GLOSSARY.get(part, (part,)))))
    return tuple(pairs)


@lru_cache(maxsize=4096)
def meaning(text: str) -> frozenset[str]:
    """What a heading says, in whatever order and language."""
    return frozenset().union(*(own for _, own in translated(text)))


@lru_cache(maxsize=4096)
def spelt_out(said: frozenset[str]) -> frozenset[str]:
    """The same, with symbols such as the t of "t ref" as words."""
    return frozenset(_SYMBOLS.get(word, word) for word in said) if len(said) > 1 else said
