source("common.R")

keep <- function(name, fit) {
  coefficients_of(name, coef(fit), vcov(fit))
  answer(paste0(name, ".log_likelihood"), fit$loglik[2])
}
for (ties in c("efron", "breslow")) {
  named <- function(name) paste(name, ties, sep = ".")
  keep(named("plain"), coxph(Surv(futime, death) ~ age + I(age^2) + sex * factor(era) + hgb,
    subset(mgus, era >= 1970), ties = ties, control = tight))
  keep(named("weighted"), coxph(Surv(futime, death) ~ age + sex + offset(o) + strata(era),
    mgus, weights = w, robust = FALSE, ties = ties, control = tight))
  keep(named("weighted_robust"), coxph(Surv(futime, death) ~ age + sex + strata(era),
    mgus, weights = w, cluster = dxyr, ties = ties, control = tight))
  keep(named("many_strata"), coxph(Surv(futime, death) ~ age + sex + strata(id %/% 4),
    mgus, ties = ties, control = tight))
  keep(named("recurrent"), coxph(Surv(tstart, tstop, status) ~ age + steroids + strata(hos.cat),
    cgd, cluster = id, ties = ties, control = tight))
  keep(named("robust_entry"), coxph(Surv(age, age + ceiling(futime / 12), death) ~ sex + dxyr,
    mgus, weights = w, robust = TRUE, id = id, ties = ties, control = tight))
}
surveyed <- survey::svycoxph(Surv(age, age + ceiling(futime / 12), death) ~ sex + dxyr,
  survey::svydesign(~1, weights = ~w, data = mgus), control = tight)
coefficients_of("svycoxph", coef(surveyed), vcov(surveyed))
save_answers("cox.csv")
