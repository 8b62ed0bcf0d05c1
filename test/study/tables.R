# Usage: tables.R FOLDER. Saves public tables from R's packages there, and prints each one's name and measurements.
suppressMessages({ library(MASS); library(mclust) })
tables <- list(
  iris = c("Sepal.Length", "Sepal.Width", "Petal.Length", "Petal.Width"),
  airquality = c("Ozone", "Solar.R", "Wind", "Temp"),
  quakes = c("depth", "mag", "stations"),
  crabs = c("FL", "RW", "CL", "CW", "BD"),
  fgl = c("RI", "Na", "Mg", "Al", "Si", "Ca"),
  Pima.te = c("glu", "bp", "skin", "bmi", "ped", "age"),
  survey = c("Wr.Hnd", "NW.Hnd", "Pulse", "Height", "Age"),
  cats = c("Bwt", "Hwt"),
  UScereal = c("calories", "protein", "sodium", "carbo", "sugars", "potassium"),
  nlschools = c("lang", "IQ", "SES"),
  diabetes = c("glucose", "insulin", "sspg"),
  thyroid = c("RT3U", "T4", "T3", "TSH")
)
for (name in names(tables)) {
  path <- file.path(commandArgs(trailingOnly = TRUE)[1], paste0(name, ".csv"))
  write.csv(get(name), path, row.names = FALSE, quote = FALSE, na = "")
  cat(name, tables[[name]], "\n")
}
