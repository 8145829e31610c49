#!/usr/bin/env Rscript
# Writes FactoMineR's contributions and squared cosines for the wines: Rscript make_contributions.R DATA_FOLDER OUT_FILE
# Debian packages: r-cran-factominer r-cran-jsonlite
args <- commandArgs(trailingOnly = TRUE)
X <- read.csv(file.path(args[1], "wine.csv"), row.names = 1)[1:13]
block <- function(scaled) {
  fit <- FactoMineR::PCA(X, scale.unit = scaled, ncp = 3, graph = FALSE)
  list(sample_contributions = fit$ind$contrib[1:12, ], variable_contributions = fit$var$contrib,
       sample_cos2 = fit$ind$cos2[1:12, ], variable_cos2 = fit$var$cos2)
}
answers <- list(FactoMineR = packageDescription("FactoMineR")$Version, covariance = block(FALSE), correlation = block(TRUE))
writeLines(jsonlite::toJSON(answers, auto_unbox = TRUE, digits = I(12)), args[2])
