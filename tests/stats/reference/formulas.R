source("common.R")
library(splines)

# tests/stats/test_formulas.py adds the same columns, and fits the same lines of text.
d <- transform(mgus, dm = id %% 3 == 0, hf = id %% 4 < 2, grade = id %% 7 %% 3 + 1,
  serum.creat = creat, scale = id %% 5, lambda = dxyr)
d$`hgb^2` <- d$hgb^2
d$sex <- as.character(d$sex)
formulas <- readLines("formulas.txt")
for (line in seq_along(formulas)) {
  fit <- suppressWarnings(coxph(as.formula(paste("Surv(futime, death) ~", formulas[line])), d, control = tight))
  answer(paste0("line_", line, ".rows"), fit$n)
  # In order of size, since R lists the columns of an interaction in another order.
  answer(paste0("line_", line, ".estimate"), sort(coef(fit)))
  answer(paste0("line_", line, ".std_error"), sqrt(diag(vcov(fit)))[order(coef(fit), na.last = NA)])
}

fit <- coxph(Surv(futime, death) ~ ns(age, 3) + cut(dxyr, c(0, 1980, Inf)) + relevel(factor(grade), "2"),
  d, control = tight)
new <- data.frame(age = c(10, 70, 105), dxyr = c(1970, 1990, 1990), grade = c(1, 2, 3))
answer("predicted", summary(survfit(fit, new), times = 12)$surv)

fit <- coxph(Surv(futime, death) ~ age + sex, d, weights = w, robust = TRUE, control = tight)
coefficients_of("weighted", coef(fit), vcov(fit))

# Times in years, of which some come by another route and so differ in their last digit.
d$entry <- d$age
d$exit <- ifelse(d$id %% 2 == 0, (12 * d$age + d$futime) / 12, d$age + d$futime * (1 / 12))
fit <- coxph(Surv(entry, exit, death) ~ sex + dxyr, d, control = tight)
coefficients_of("rounded", coef(fit), vcov(fit))
save_answers("formulas.csv")
