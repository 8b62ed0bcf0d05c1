# Usage: whole.R FILE. Prints the log-likelihood for each k from 1 to 5, or NA.
suppressMessages(library(mclust))
set.seed(1)
table <- read.csv(commandArgs(trailingOnly = TRUE)[1])
values <- table[names(table) != "truth"]
fit <- Mclust(values, G = 1:5, modelNames = "VVV", verbose = FALSE)
parameters <- sapply(1:5, function(k) nMclustParams("VVV", ncol(values), k))
cat(sprintf("%.17g", (fit$BIC[, "VVV"] + parameters * log(nrow(values))) / 2))
