"""Words that tell what a row or a column is for."""

import re

# Case matters here: "lipid" and "NO" are variables.
IDENTIFIER = re.compile(
    r"(?i:(.*[ _.-])?id|id[ _.-].*|unnamed: \d+|\.\.\.1|row\.?names?|sample[ _.-]?(id|code|number|n[or]\.?|#))"
    r"|.*[a-z]I[Dd]|#|N[or]\.?|[Nn]°"
)
SAMPLE_WORD = re.compile(
    r"#? ?(samples?|site|station|plot|quadrat|specimen|subject|patient|individual|animal|obs|observation|case|name"
    r"|code|index|row|probe|[ée]chantillon|muestra)([ _.-]?(id|name|code|number|num|n[or]\.?|#))?",
    re.IGNORECASE,
)
VARIABLE_WORD = re.compile(
    r"(wave ?(length|number)|lambda|nm|cm-1|ppm|m/?z|(raman|chemical) shift|frequency|variable|feature|parameter"
    r"|species|taxon|gene|otu)s?([ _]*[(\[/_].*)?",
    re.IGNORECASE,
)
FEATURE_WORD = re.compile(
    r"#?(gene|transcript|protein|peptide|probe ?set|otu|asv|feature|metabolite|compound|peak|taxa)s?"
    r"[ _.-]?(id|name|symbol)?s?",
    re.IGNORECASE,
)
# Columns that describe a gene or a peak, and the rows in which read counters put what they could not assign.
DESCRIPTOR = re.compile(
    r"(row |gene[ _]?|average )?(start|end|stop|length|width|strand|chr|m/?z|mz ?(min|max|med)|mass|rt ?(min|max|med)?"
    r"|retention[ _]time)( ?\(.*\))?",
    re.IGNORECASE,
)
UNASSIGNED = re.compile(r"__[a-z_]+|N_(unmapped|multimapping|noFeature|ambiguous)")
LIMIT_NAME = re.compile(
    r"(l?lo[dqr]|[mi]dl|(method )?(detection|reporting|quantification) limits?|limits? of (detection|quantification))"
    r"( ?\(.*\))?:?",
    re.IGNORECASE,
)
MEASURE_WORD = re.compile(
    r"intensity|peptides|area|height|ibaq|tpm|[fr]pkm|count|coverage|abundance|score|mean|(?<![a-z])s[de](?![a-z])",
    re.IGNORECASE,
)
NAME_WITH_UNIT = re.compile(r"[a-zA-Z\d] ?[(\[](mm|cm|kg|g|mg|[mµu]g/[lL]|ppm|%|°C)[)\]]$|[a-z]_(mm|cm|kg|mg|ppm)$")
DATE_WORD = re.compile(r"date|datum|fecha|day|sampled|collected", re.IGNORECASE)
UNIT = re.compile(
    r"[(\[].*[)\]]|.*[/%°‰].*|-|units?|pp[mbt]|psu|ntu|counts?|days?|years?|min|a\.?u\.?"
    r"|[kcdmµμun]?(m[23²³]?|g|l|mol|s|v|pa)",
    re.IGNORECASE,
)
TOTAL_NAMES = ("total", "totals", "sum", "sums", "grand total", "subtotal", "row total", "summe", "gesamt", "somme")
TOTAL_COUNT = re.compile(r"total[ _](abundance|count|individuals|reads)", re.IGNORECASE)
RICHNESS = re.compile(r"(species |taxon )?richness|(no\.?|number|n)[ _](of )?(species|taxa|spp\.?)", re.IGNORECASE)
NUMBERED_SAMPLE = re.compile(r"(sample|site|plot|quadrat|relev[ée]|specimen|subject|patient)[ _.-]?\d+", re.IGNORECASE)
BINOMIAL = re.compile(r"[A-Z][a-z]{2,} [a-z]{2,}\.?")  # Poa annua
# The two columns of a long list that say what was measured, and how much.
MEASURED_WORD = re.compile(r"param(eter)?|variable|analyte|determinand|compound|species|taxon|gene", re.IGNORECASE)
AMOUNT_WORD = re.compile(r"(value|result|count|abundance|cover|conc(entration)?|amount)\b.*", re.IGNORECASE)
TOTAL_WORD = re.compile(r"(?<![a-z])(totals?|tot|sum|all|overall)(?![a-z])|σ|^$", re.IGNORECASE)
AVERAGE_NAMES = ("mean", "average", "avg", "median", "mittelwert", "moyenne")
# These could be samples, so they count only beside a total or an average.
STATISTIC = re.compile(
    r"s\.?d\.?|se|sem|st(an)?d(ard)?[ ._]?(dev(iation)?|error)?\.?|var(iance)?|min(imum)?|max(imum)?|n|count"
    r"|%? ?(cv|rsd) ?(%|\(%\))?|range|iqr|(9\d ?% ?)?ci"
)


def names_samples(heading: str) -> bool:
    return bool(IDENTIFIER.fullmatch(heading) or SAMPLE_WORD.fullmatch(heading))


def names_variables_in_rows(corner: str) -> bool:
    return bool(VARIABLE_WORD.fullmatch(corner) or FEATURE_WORD.fullmatch(corner))


def are_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(UNIT.fullmatch(cell)) for cell in filled) >= len(filled) > 0


def pattern_of(name: str) -> str:
    """Return what names in a series, such as A1 and B12, have in common."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", name))
