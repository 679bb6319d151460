source("common.R")
suppressMessages(library(mstate))

months <- c(12, 60, 120, 240)
mgus$entry <- pmin(mgus$id %% 4 * 5, mgus$first - 1)
long <- function(rows) do.call(rbind, lapply(1:2, function(k) {
  male <- rows$sex == "M"
  transform(rows, strata = k, age1 = rows$age * (k == 1), age2 = rows$age * (k == 2), male1 = male * (k == 1), male2 = male * (k == 2))
}))
fit <- coxph(Surv(entry, first, cause == strata) ~ age1 + age2 + male1 + male2 + strata(strata),
             long(mgus), ties = "breslow", control = tight)
found <- sapply(list(data.frame(age = 60, sex = "F"), data.frame(age = 80, sex = "M")), function(person) {
  states <- probtrans(msfit(fit, long(person), trans = trans.comprisk(2)), predt = 0)[[1]]
  as.matrix(states[findInterval(months, states$time), c("pstate2", "pstate3", "se2", "se3")])
}, simplify = "array")
answer("incidence", aperm(found[, 1:2, ], c(1, 3, 2)))
answer("std_error", aperm(found[, 3:4, ], c(1, 3, 2)))
save_answers("incidence_mstate.csv")
