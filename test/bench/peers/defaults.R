# Usage: defaults.R FILE. Runs Mclust with no options on the file's numeric columns, and prints its k.
suppressMessages(library(mclust))
set.seed(1)
table <- read.csv(commandArgs(trailingOnly = TRUE)[1])
cat(Mclust(na.omit(Filter(is.numeric, table)), verbose = FALSE)$G)
