source("common.R")

# coxph's own search for the variance stops early, so each fit is at a fixed variance, and
# optimize() finds the best. sparse = FALSE keeps the whole of the information matrix.
control <- coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 200)
keep <- function(name, formula, data, group, ties) {
  data$group <- data[[group]]
  at <- function(theta) {
    term <- bquote(. ~ . + frailty(group, theta = .(theta), sparse = FALSE))
    coxph(update(formula, term), data, ties = ties, control = control, model = TRUE)
  }
  marginal <- function(theta) at(theta)$history[[1]]$c.loglik
  best <- optimize(marginal, c(1e-6, 5), maximum = TRUE, tol = 1e-9)
  plain <- tail(coxph(formula, data, ties = ties, control = control)$loglik, 1)
  margin <- function(theta) marginal(theta) - best$objective + qchisq(0.95, 1) / 2
  end <- function(range) uniroot(margin, range, tol = 1e-10)$root
  statistic <- 2 * (best$objective - plain)
  lower <- if (statistic < qchisq(0.95, 1)) 0 else end(c(1e-6, best$maximum))

  fit <- at(best$maximum)
  own <- !startsWith(names(coef(fit)), "gamma:")
  named <- function(part) paste(name, ties, part, sep = ".")
  answer(named("estimate"), coef(fit)[own])
  answer(named("std_error"), sqrt(diag(fit$var))[own])
  answer(named("variance"), c(best$maximum, lower, end(c(best$maximum, 10))))
  answer(named("likelihood"), c(best$objective, statistic))
  answer(named("frailty"), exp(coef(fit)[!own]))
  answer(named("log_error"), sqrt(diag(fit$var))[!own])
  invisible(fit)
}

for (ties in c("efron", "breslow")) {
  keep("kidney", Surv(time, status) ~ age + sex, kidney, "id", ties)
  keep("cgd", Surv(tstart, tstop, status) ~ age + steroids + offset(weight / 100) + strata(hos.cat),
    cgd, "id", ties)
}
keep("eyes", Surv(futime, status) ~ trt + risk, retinopathy, "id", "efron")
keep("no_terms", Surv(time, status) ~ 1, veteran, "celltype", "efron")
keep("group_term", Surv(futime, death) ~ sex + old, transform(mgus, band = age %/% 10,
  old = age >= 70), "band", "efron")
# Here the best variance is 0, which optimize() can only come near.
keep("lung", Surv(time, status) ~ age + sex, subset(lung, !is.na(inst)), "inst", "efron")

# Predictions: a plain Cox model with a column per group, held at the frailty model's estimates and
# given its covariance. The last new row is in no group, and so has a frailty of 1.
fit <- keep("predicted", Surv(tstart, tstop, status) ~ age + strata(sex), cgd, "id", "efron")
members <- function(id) 1 * outer(id, sort(unique(cgd$id)), "==")
cgd$members <- members(cgd$id)
held <- coxph(Surv(tstart, tstop, status) ~ age + members + strata(sex), cgd,
  init = coef(fit), iter.max = 0)
held$coefficients[] <- coef(fit)
held$var <- fit$var
new <- data.frame(age = c(10, 30, 20), sex = c("male", "female", "male"))
new$members <- members(c(2, 5, -1))
curves <- summary(survfit(held, new), times = c(100, 300))
answer("survival", curves$surv)
answer("survival.std_error", curves$std.err)
answer("martingale", head(residuals(fit), 20))
cgd$known <- drop(cgd$members %*% coef(fit)[-1])
known <- coxph(Surv(tstart, tstop, status) ~ age + offset(known) + strata(sex), cgd)
answer("zph", cox.zph(known)$table[, "chisq"])
save_answers("frailty.csv")
