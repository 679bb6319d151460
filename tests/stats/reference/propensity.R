source("common.R")
suppressMessages({library(MatchIt); library(survey)})

formula <- hormon ~ age + meno + size + factor(grade) + nodes + log(1 + nodes) + pgr
model <- glm(formula, binomial, rotterdam, control = glm.control(epsilon = 1e-14))
# glm's covariance is from the step before its last, so it takes one more.
model <- update(model, start = coef(model))
coefficients_of("model", coef(model), vcov(model))
score <- fitted(model)
treated <- rotterdam$hormon == 1
some <- seq(1, nrow(rotterdam), by = 50)
answer("scores", score[some])

weights <- list(
  ate = ifelse(treated, 1 / score, 1 / (1 - score)),
  att = ifelse(treated, 1, score / (1 - score)),
  atc = ifelse(treated, (1 - score) / score, 1),
  ato = ifelse(treated, 1 - score, score)
)
for (estimand in names(weights)) {
  w <- weights[[estimand]]
  answer(paste0(estimand, ".weights"), w[some])

  # MatchIt has no overlap estimand. For ATE it has the same pooled standard deviation.
  found <- matchit(formula, rotterdam, method = NULL, distance = score,
                   estimand = toupper(sub("ato", "ate", estimand)))
  found$weights <- w
  found$info$method <- "full"
  report <- summary(found, pair.dist = FALSE)
  before <- report$sum.all[-1, ]
  after <- report$sum.matched[-1, ]
  answer(paste0(estimand, ".balance"), t(cbind(before[, 3], after[, 3], before[, 1:2], after[, 1:2])))
  answer(paste0(estimand, ".effective"), report$nn["Matched (ESS)", c("Treated", "Control")])

  design <- svydesign(~1, weights = w, data = rotterdam)
  answer(paste0(estimand, ".survey"), t(svyby(~ age + size, ~hormon, design, svymean)[2:1, 2:5]))
  fit <- coxph(Surv(dtime, death) ~ hormon, rotterdam, weights = w, robust = TRUE, control = tight)
  coefficients_of(paste0(estimand, ".cox"), coef(fit), vcov(fit))
}
save_answers("propensity.csv")
