# A cohort with dates, and its life table. tests/estimators/cohorts.py prepares the same.
source("sql_cohorts.R")
suppressMessages(library(relsurv))

# mgus2 holds whole months and years, so the days within them are made up from the id.
people <- with(mgus, data.frame(
  stratum = sex, sex = ifelse(sex == "F", "female", "male"), died = death, exit = 30 * futime,
  origin = as.Date(paste0(dxyr, "-01-01")) + (id * 37) %% 365, age_days = 365 * age + (id * 53) %% 365, id
))
people$birth <- people$origin - people$age_days

life_table <- read.csv("../../../seeds/us_life_tables.csv")
ages <- sort(unique(life_table$age))
years <- sort(unique(life_table$year))
rates <- array(c(life_table$female_all, life_table$male_all), c(length(ages), length(years), 2))
year_of <- function(date) as.POSIXlt(date)$year + 1900
completed_years <- function(from, to) year_of(to) - year_of(from) - (format(to, "%m%d") < format(from, "%m%d"))
rate_on <- function(person, dates) rates[cbind(
  findInterval(completed_years(person$birth, dates), ages),
  pmax(findInterval(year_of(dates), years), 1), 1 + (person$sex == "male")
)]
each_person <- function(d, f) lapply(seq_len(nrow(d)), function(i) f(d[i, ]))

table <- structure(
  rates / 365.25, dimnames = list(age = ages, year = years, sex = c("female", "male")),
  dimid = c("age", "year", "sex"), type = c(2, 3, 1), class = "ratetable",
  cutpoints = list(ages * 365.25, as.Date(paste0(years, "-01-01")), NULL)
)
