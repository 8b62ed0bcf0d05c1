# Usage: lines.R FILE. Prints each row's group under flexmix, by BIC over 1 to 4, and then under mclust with no options.
suppressMessages({ library(flexmix); library(mclust) })
table <- read.csv(commandArgs(trailingOnly = TRUE)[1])
set.seed(1)
regressions <- getModel(stepFlexmix(output ~ ., data = table, k = 1:4, nrep = 3, verbose = FALSE), "BIC")
cat(clusters(regressions), "\n")
# mclust stops when its EEE model overflows. It then goes without that one.
others <- setdiff(mclust.options("emModelNames"), "EEE")
gaussians <- tryCatch(Mclust(table, verbose = FALSE), error = function(e) Mclust(table, modelNames = others, verbose = FALSE))
cat(gaussians$classification, "\n")
