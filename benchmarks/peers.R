# Times one piece of work in R: Rscript peers.R WORK TABLE REPEATS
suppressMessages(library(survival))
arguments <- commandArgs(trailingOnly = TRUE)
files <- list.files(arguments[2], full.names = TRUE)
table <- as.data.frame(lapply(setNames(files, basename(files)), function(file) {
  readBin(file, "double", file.size(file) / 8)
}))

covariates <- paste0("x", 1:20)
if ("x1" %in% names(table)) x <- as.matrix(table[covariates])
with_errors <- function(estimates, covariance) c(estimates, sqrt(diag(covariance)))
cox <- function(more = NULL) {
  fit <- coxph(reformulate(c(covariates, more), "Surv(day, died)"), table)
  with_errors(coef(fit), vcov(fit))
}

# The US life table, changing on 1 January as ours does, rather than on the birthday.
life_table <- survexp.usr
attr(life_table, "type")[4] <- 3

works <- list(
  coxph = cox,
  coxph_strata = function() cox("strata(facility)"),
  coxph_cluster = function() cox("cluster(facility)"),
  coxph_frailty = function() cox("frailty(centre)"),
  coxph_frailty_converged = function() {
    formula <- reformulate(c(covariates, "frailty(centre, eps = 1e-10)"), "Surv(day, died)")
    fit <- coxph(formula, table, outer.max = 50)
    c(with_errors(coef(fit), vcov(fit)), fit$history[[1]]$theta, exp(fit$frail))
  },
  coxph.fit = function() {
    fit <- coxph.fit(x, Surv(table$day, table$died), NULL, NULL, NULL, coxph.control(), NULL,
      "efron", NULL, resid = FALSE)
    with_errors(fit$coefficients, fit$var)
  },
  crr = function() {
    fit <- cmprsk::crr(table$day, table$cause, x, gtol = 1e-9)
    with_errors(fit$coef, fit$var)
  },
  survfit = function() {
    fit <- survfit(Surv(day, died) ~ 1, table, conf.type = "log-log")
    chosen <- match(c(90, 365, 1825), fit$time)
    c(fit$surv[chosen], (fit$surv * fit$std.err)[chosen])
  },
  survfit_rmean = function() {
    fit <- survfit(Surv(day, died) ~ 1, table)
    summary(fit, rmean = 1825)$table[c("rmean", "se(rmean)")]
  },
  survfit_states = function() {
    fit <- survfit(Surv(entry, day, factor(to, 0:4)) ~ 1, table, id = patient, istate = factor(state))
    chosen <- findInterval(c(90, 365, 1825), fit$time)
    c(t(fit$pstate[chosen, ]), t(fit$std.err[chosen, ]))
  },
  pyears = function() {
    cells <- pyears(
      Surv(stop - start + 1, died) ~ male + black +
        tcut(start - birth, c(0, 1, seq(5, 85, 5), 200) * 365.25) +
        tcut(start, as.numeric(as.Date(paste0(1995:2015, "-01-01")))) +
        tcut(0 * start, 0:21 * 365.25),
      table, scale = 1, ratetable = life_table,
      rmap = list(age = start - birth, sex = ifelse(male == 1, "male", "female"),
        race = ifelse(black == 1, "black", "white"), year = as.Date(start, origin = "1970-01-01"))
    )
    t(sapply(cells[c("pyears", "event", "expected")], rowSums))
  }
)

seconds <- Inf
for (run in seq_len(as.integer(arguments[3]))) {
  seconds <- min(seconds, system.time(answer <- works[[arguments[1]]]())[["elapsed"]])
}
cat(sprintf('{"seconds": %g, "answer": [%s]}\n', seconds, toString(sprintf("%.15g", answer))))
