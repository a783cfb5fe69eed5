# Times survreg on a CSV file: Rscript survreg.R FILE FORMULA REPEATS
# It prints the median seconds and the fitted Weibull shape.
library(survival)
given <- commandArgs(trailingOnly = TRUE)
data <- read.csv(given[1])
model <- as.formula(given[2])
fit <- survreg(model, data)
seconds <- replicate(as.integer(given[3]), {
  start <- Sys.time()
  survreg(model, data)
  as.numeric(Sys.time() - start, units = "secs")
})
cat(median(seconds), 1 / fit$scale, "\n")
