# Usage: classes.R FOLDER. Saves public tables with known classes there, the class first, and prints each one's name and mclust's index.
suppressMessages(library(mclust))
from <- function(name, package) get(data(list = name, package = package))
tables <- list(
  iris = iris[c(5, 1:4)],
  banknote = from("banknote", "mclust"),
  thyroid = from("thyroid", "mclust"),
  whiteside = from("whiteside", "MASS"),
  salmon = from("salmon", "rrcov")[c(4, 2:3)],
  pottery = from("Pottery", "carData"),
  davis = na.omit(from("Davis", "carData")),
  diabetes = from("diabetes", "mclust"),
  crabs = with(from("crabs", "MASS"), data.frame(kind = paste0(sp, sex), FL, RW, CL, CW, BD)),
  cats = from("cats", "MASS"),
  glass = from("fgl", "MASS")[c(10, 1:7)],
  hemophilia = from("hemophilia", "rrcov")[c(3, 1:2)]
)
for (name in names(tables)) {
  table <- tables[[name]]
  write.csv(table, file.path(commandArgs(trailingOnly = TRUE)[1], paste0(name, ".csv")), row.names = FALSE, quote = FALSE)
  cat(name, adjustedRandIndex(table[[1]], Mclust(table[-1], verbose = FALSE)$classification), "\n")
}
