"""The works that the reported paragraphs cite."""

from wcrt.version import __version__

WCRT_METHOD = "France et al., n.d."
SOFTWARE = f"WCRT {__version__}"

_REFERENCES = {
    "Armstrong & Overton, 1977": "Armstrong, J. S., & Overton, T. S. (1977). Estimating nonresponse bias in mail "
    "surveys. Journal of Marketing Research, 14(3), 396–402.",
    WCRT_METHOD: "France, S. L., Adams, F. G., & Landers, V. M. (n.d.). Worst case resistance testing: A nonresponse "
    "bias solution for today’s behavioral research realities [Manuscript]. Mississippi State University.",
    "Min & Frank, 2002": "Min, K.-S., & Frank, K. A. (2002, October 16–19). The impact of nonignorable missing data on "
    "the inference of regression coefficients [Paper presentation]. Mid-Western Educational Research Association "
    "Annual Meeting, Columbus, OH, United States.",
    "Orwin, 1983": "Orwin, R. G. (1983). A fail-safe N for effect size in meta-analysis. Journal of Educational "
    "Statistics, 8(2), 157–159.",
    "Rosenberg, 2005": "Rosenberg, M. S. (2005). The file-drawer problem revisited: A general weighted method for "
    "calculating fail-safe numbers in meta-analysis. Evolution, 59(2), 464–468.",
    "Rosenthal, 1979": "Rosenthal, R. (1979). The file drawer problem and tolerance for null results. Psychological "
    "Bulletin, 86(3), 638–641.",
    "Wilcox, 2022": "Wilcox, R. R. (2022). Two-way ANOVA: Inferences about an interaction, based on a robust "
    "heteroscedastic measure of effect size, when there is a covariate. Journal of Statistics and Computer Science, "
    "1(2), 119–134.",
}


def cited_in(text: str) -> list[str]:
    return [reference for citation, reference in _REFERENCES.items() if citation in text]
