# Usage: lines.R FILE. Runs stepFlexmix on the last column against the others, and prints the k that BIC chooses.
suppressMessages(library(flexmix))
set.seed(1)
table <- read.csv(commandArgs(trailingOnly = TRUE)[1])
line <- reformulate(head(names(table), -1), tail(names(table), 1))
cat(getModel(stepFlexmix(line, data = table, k = 1:5, nrep = 3, verbose = FALSE), "BIC")@k)
