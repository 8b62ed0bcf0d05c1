# Usage: iteration.R FILE K ITERATIONS. Prints the seconds for one meVVV iteration, and the log-likelihood.
suppressMessages(library(mclust))
args <- commandArgs(trailingOnly = TRUE)
table <- read.csv(args[1])
values <- as.matrix(table[names(table) != "start"])
membership <- unmap(table$start, groups = seq_len(as.integer(args[2])) - 1)

run <- function(iterations) {
  control <- emControl(itmax = iterations, tol = 0)
  seconds <- system.time(fit <- meVVV(values, membership, control = control, warn = FALSE))[["elapsed"]]
  list(seconds = seconds, iterations = abs(attr(fit, "info")[["iterations"]]), loglik = fit$loglik)
}

# The difference between a short run and a long one leaves out the cost of the call.
short <- run(1)
long <- run(as.integer(args[3]))
cat(sprintf("%.17g", c((long$seconds - short$seconds) / (long$iterations - short$iterations), long$loglik)))
