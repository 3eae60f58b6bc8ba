//! What the usual headings of a saved model mean. Only their letters and digits count.

/// The headings of the weights themselves.
const WEIGHTS: [&str; 13] = [
    "estimate",
    "coef",
    "coefs",
    "coeff",
    "coefficient",
    "coefficients",
    "params",
    "weight",
    "weights",
    "effectweight",
    "beta",
    "loading",
    "value",
];

/// The headings of statistics about a weight, and of a score file's notes about a feature.
const REMARKS: [&str; 36] = [
    "stderror",
    "stderr",
    "se",
    "bse",
    "standarderror",
    "statistic",
    "t",
    "z",
    "tvalue",
    "zvalue",
    "tvalues",
    "p",
    "pvalue",
    "pvalues",
    "pval",
    "pt",
    "pz",
    "prt",
    "prz",
    "conflow",
    "confhigh",
    "0025",
    "0975",
    "or",
    "hr",
    "oddsratio",
    "position",
    "pos",
    "bp",
    "chr",
    "chrom",
    "chromosome",
    "chrname",
    "chrposition",
    "hmchr",
    "hmpos",
];

/// The headings of a column that says which output a line belongs to.
const OUTPUTS: [&str; 12] = [
    "output",
    "component",
    "pc",
    "factor",
    "dimension",
    "class",
    "ylevel",
    "response",
    "outcome",
    "target",
    "label",
    "model",
];

/// The headings of a column that names features.
const FEATURES: [&str; 4] = ["term", "feature", "variable", "predictor"];

fn bare(heading: &str) -> String {
    let letters = heading.chars().filter(char::is_ascii_alphanumeric);
    letters.map(|letter| letter.to_ascii_lowercase()).collect()
}

pub fn is_weight(heading: &str) -> bool {
    WEIGHTS.contains(&&*bare(heading))
}

pub fn is_allele(heading: &str) -> bool {
    let heading = bare(heading);
    heading.contains("allele") || ["a1", "a2"].contains(&&*heading)
}

/// Whether the heading is of something that is said about a weight, and is no weight itself.
pub fn is_remark(heading: &str) -> bool {
    REMARKS.contains(&&*bare(heading)) || is_allele(heading)
}

pub fn names_outputs(heading: &str) -> bool {
    OUTPUTS.contains(&&*bare(heading))
}

pub fn names_features(heading: &str) -> bool {
    FEATURES.contains(&&*bare(heading))
}
